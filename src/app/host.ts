import { writeSync } from "node:fs";
import { describeError, FnshError } from "../base/errors.js";
import { type Application, PLAIN_NAME } from "./application.js";
import { blameCommand } from "./module/console.js";
import { serve } from "./server/serve.js";

/** What the application's process tells the one that started it. */
export type HostReport =
  | { readonly name: string; readonly commands: readonly string[] }
  | { readonly problem: string; readonly status: number };

export const FOLDER_VARIABLE = "__fnsh_app_folder";

/** The private folder, if this process was started to be the application. Its own children must not think so. */
export function takeHostFolder(): string | undefined {
  const folder = process.env[FOLDER_VARIABLE];
  delete process.env[FOLDER_VARIABLE];
  return folder;
}

/** An application has its own copy of this module, so the mark is one that both can see. */
const HOSTING = Symbol.for("fnsh.hosting");

export function isHosting(): boolean {
  return HOSTING in process;
}

/** Loads the application and serves it until this process is ended. */
export async function host(folder: string, load: () => Promise<Application>, idleMs?: number): Promise<never> {
  Object.defineProperty(process, HOSTING, { value: true });
  // A promise that a command forgot, or a throw in its timer, is no reason to lose the state.
  const complain = (error: unknown): unknown =>
    writeSync(2, `fnsh: unhandled in the application: ${describeError(error)}\n`);
  process.on("unhandledRejection", complain);
  const ownListeners = process.listeners("uncaughtException");
  let report: HostReport;
  try {
    const application = await load();
    const odd = [application.name, ...application.commands.keys()].find((name) => !PLAIN_NAME.test(name));
    if (odd !== undefined)
      throw new FnshError(`${JSON.stringify(odd)} cannot be a command's name: use letters, digits and . _ + -`, 2);
    report = { name: application.name, commands: serve(application, folder, idleMs) };
    for (const listener of ownListeners) process.off("uncaughtException", listener);
    process.on("uncaughtException", (error) => blameCommand(error) || complain(error));
  } catch (error) {
    report = {
      problem: describeError(error),
      status: (error as FnshError).name === "FnshError" ? (error as FnshError).status : 1,
    };
  }
  process.send?.(report);
  return new Promise<never>(() => process.channel?.ref());
}
