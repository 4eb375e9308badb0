import { AsyncLocalStorage } from "node:async_hooks";
import { Console } from "node:console";
import type { Call } from "../application.js";

interface Origin {
  /** Until the command has ended. */
  call?: Call;
  fail(error: unknown): void;
}

/** An application has its own copy of this module, but a process has one console and so needs one of these. */
const KEY = Symbol.for("fnsh.origins");
const shared = globalThis as { [KEY]?: AsyncLocalStorage<Origin> };
shared[KEY] ??= new AsyncLocalStorage();
const origins = shared[KEY];

/** Runs a command so that its console is its own streams, and a throw in one of its callbacks fails it. */
export function asCommand<Result>(call: Call, run: () => Result): Promise<Awaited<Result>> {
  const origin: Origin = { call, fail: () => {} };
  return new Promise<Awaited<Result>>((resolve, reject) => {
    origin.fail = reject;
    origins.run(origin, async () => resolve(await run())).catch(reject);
  }).finally(() => (origin.call = undefined));
}

/** Tells whether a command that is still running has taken the error for its own. */
export function blameCommand(error: unknown): boolean {
  const origin = origins.getStore();
  if (origin?.call) origin.fail(error);
  return origin?.call !== undefined;
}

export function redirectConsole(): void {
  const toward = (name: "stdout" | "stderr"): NodeJS.WritableStream =>
    ({ write: (text: string) => (origins.getStore()?.call ?? process)[name].write(text) }) as NodeJS.WritableStream;
  const own = new Console({
    stdout: toward("stdout"),
    stderr: toward("stderr"),
    ignoreErrors: false,
    colorMode: false,
  });
  Object.assign(console, own);
}
