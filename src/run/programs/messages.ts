import { getSystemErrorMap } from "node:util";
import { errorCode } from "../../base/errors.js";

/** By Linux's numbers. A shell keeps silent about SIGINT and SIGPIPE. */
const SIGNAL_TEXTS: Record<number, string | undefined> = {
  1: "Hangup",
  3: "Quit",
  4: "Illegal instruction",
  5: "Trace/breakpoint trap",
  6: "Aborted",
  7: "Bus error",
  8: "Floating point exception",
  9: "Killed",
  10: "User defined signal 1",
  11: "Segmentation fault",
  12: "User defined signal 2",
  14: "Alarm clock",
  15: "Terminated",
  24: "CPU time limit exceeded",
  25: "File size limit exceeded",
  31: "Bad system call",
};

/** What a shell says of a program that a signal has killed. */
export function deathNotice(signal: number): string | undefined {
  return SIGNAL_TEXTS[signal];
}

/** The status and the message that a shell gives for a program that it cannot start. */
export function startFailure(path: string, error: unknown): [status: number, message: string] {
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? String(error);
  const status = errorCode(error) === "ENOENT" ? 127 : 126;
  return [status, `lambda: line 1: ${path}: ${reason.replace(/^./, (letter) => letter.toUpperCase())}`];
}
