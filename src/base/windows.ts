import { fstatSync, writeSync } from "node:fs";
import { UsageError } from "./errors.js";

export const IS_WINDOWS: boolean = process.platform === "win32";

/** The one message for all that takes a shell, signals or POSIX paths. */
export function notOnWindows(subject: string): UsageError {
  return new UsageError(
    `${subject}: fnsh cannot do that on Windows, so install Node and fnsh in WSL, and run it there`,
  );
}

/** `writeSync` for stdout and stderr. A Windows console would read the bytes in its code page, so Node's stream converts them. */
export function writeStandard(descriptor: number, bytes: Buffer): number {
  if (!isConsole(descriptor)) return writeSync(descriptor, bytes);
  (descriptor === 1 ? process.stdout : process.stderr).write(bytes);
  return bytes.length;
}

/** Also true of NUL, for which Node's streams serve as well. */
export function isConsole(descriptor: number): boolean {
  return IS_WINDOWS && descriptor <= 2 && fstatSync(descriptor).isCharacterDevice();
}
