import { spawn } from "node:child_process";
import type { Writable } from "node:stream";
import { show } from "../../argv/visible.js";
import { type ByteString, fromText, toBuffer } from "../../base/bytes.js";
import { describeError, errorCode, FnshError } from "../../base/errors.js";
import { readEnvironment } from "../../base/invocation.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { exitStatus } from "../../system/exit-status.js";
import { namedDescriptors } from "../workers/descriptors.js";
import { exactCommand } from "./exact.js";

const SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP"] as const;
const INTERRUPTED = 130;

/** Runs the user's command in our place, with our streams unless others are given, and returns its status. */
export function runCommand(
  words: readonly ByteString[],
  [stdout, stderr]: readonly number[] = [1, 2],
  script?: ByteString,
): Promise<number> {
  const [program, ...args] = exactCommand(words, readEnvironment());
  const named = namedDescriptors(words);
  const extra = Array.from({ length: Math.max(2, ...named) - 2 }, (_, at) =>
    named.includes(at + 3) ? at + 3 : "ignore",
  );
  // A terminal sends its keys' signals to the command too.
  const fromKeys = hasControllingTerminal() ? SIGNALS.slice(0, 2) : [];
  return new Promise<number>((resolve, reject) => {
    const child = spawn(program, args, {
      stdio: [0, stdout, stderr, ...(script === undefined ? extra : ["pipe" as const])],
    });
    if (script !== undefined) (child.stdio[3] as Writable).on("error", () => {}).end(toBuffer(script));
    const forward = (signal: (typeof SIGNALS)[number]): unknown => fromKeys.includes(signal) || child.kill(signal);
    for (const signal of SIGNALS) process.on(signal, forward);
    child.on("error", reject).on("exit", (code, signal) => {
      for (const forwarded of SIGNALS) process.off(forwarded, forward);
      // A calling shell stops its own loop only if we too die of the interrupt.
      if (signal === "SIGINT")
        process.once("exit", (status) => status === INTERRUPTED && process.kill(process.pid, signal));
      resolve(exitStatus(code, signal));
    });
  }).catch((error) => {
    const isMissing = errorCode(error) === "ENOENT" || program === "";
    throw new FnshError(
      `${show(words[0])}: ${isMissing ? "command not found" : describeError(error)}`,
      isMissing ? 127 : 126,
    );
  });
}

/** Runs a script that reaches the shell on a pipe, where nobody else can read it. */
export function runScript(shell: readonly string[], script: ByteString, streams: readonly number[]): Promise<number> {
  return runCommand([...shell.map(fromText), "-c", 'eval "$(cat <&3)" 3<&-'], streams, script);
}
