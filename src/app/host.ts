import { writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describeError, FnshError } from "../base/errors.js";
import { type Application, PLAIN_NAME } from "./application.js";
import { markEnding } from "./folder.js";
import { blameCommand } from "./module/console.js";
import { type Serving, serve } from "./server/serve.js";

/** What the application's process tells the one that started it. */
export type HostReport =
  | { readonly name: string; readonly commands: readonly string[]; readonly closes: boolean }
  | { readonly problem: string; readonly status: number };

/** Ends the application with this status. */
export type End = (status: number) => void;

/** The last answer may still be on its way when the application ends. */
const LAST_ANSWER_MS = { least: 100, most: 1000 };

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
export async function host(folder: string, load: (end: End) => Promise<Application>, idleMs?: number): Promise<never> {
  Object.defineProperty(process, HOSTING, { value: true });
  // A promise that a command forgot, or a throw in its timer, is no reason to lose the state.
  const complain = (error: unknown): unknown =>
    writeSync(2, `fnsh: unhandled in the application: ${describeError(error)}\n`);
  process.on("unhandledRejection", complain);
  const ownListeners = process.listeners("uncaughtException");
  let application: Application | undefined;
  let serving: Serving | undefined;
  let isEnding = false;
  const end = async (status: number, beforeExit: () => unknown): Promise<void> => {
    if (isEnding) return;
    isEnding = true;
    markEnding(folder);
    await beforeExit();
    process.exit(status);
  };
  const close = (): Promise<void> => end(0, () => application?.close?.());
  let report: HostReport;
  try {
    application = await load((status) => end(status, () => lastAnswers(() => serving?.isBusy())));
    const odd = [application.name, ...application.commands.keys()].find((name) => !PLAIN_NAME.test(name));
    if (odd !== undefined)
      throw new FnshError(`${JSON.stringify(odd)} cannot be a command's name: use letters, digits and . _ + -`, 2);
    serving = serve(application, folder);
    if (idleMs !== undefined) serving.whenIdle(idleMs, close);
    // Whoever started us lets go when it wants us to end, and also when it is killed.
    if (application.close) process.once("disconnect", close);
    report = { name: application.name, commands: serving.commands, closes: application.close !== undefined };
    for (const listener of ownListeners) process.off("uncaughtException", listener);
    process.on("uncaughtException", (error) => blameCommand(error) || complain(error));
  } catch (error) {
    await application?.close?.();
    report = {
      problem: describeError(error),
      status: (error as FnshError).name === "FnshError" ? (error as FnshError).status : 1,
    };
  }
  process.send?.(report);
  return new Promise<never>(() => process.channel?.ref());
}

async function lastAnswers(isBusy: () => boolean | undefined): Promise<void> {
  const { least, most } = LAST_ANSWER_MS;
  for (let waited = 0; waited === 0 || (waited < most && isBusy()); waited += least) await sleep(least);
}
