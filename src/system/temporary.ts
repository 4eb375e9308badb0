import { closeSync, constants, openSync, readSync, unlinkSync } from "node:fs";
import { IS_WINDOWS } from "../base/windows.js";

/** Linux's O_TMPFILE, for a file that never has a name. */
const UNNAMED_FILE = 0o20000000 | constants.O_DIRECTORY | constants.O_RDWR;

/** Where a temporary file may go, best first. */
export function temporaryFolders(): string[] {
  if (IS_WINDOWS) return [process.env.TEMP ?? process.env.TMP ?? "."];
  return [
    ...new Set([process.env.TMPDIR?.startsWith("/") ? process.env.TMPDIR : "/tmp", "/tmp", "/dev/shm", "/var/tmp"]),
  ];
}

/** 64 random bits in hex. Loading node:crypto for them would add a tenth to the start-up time. */
export function randomName(): string {
  const bytes = Buffer.alloc(8);
  if (IS_WINDOWS) return crypto.getRandomValues(bytes).toString("hex");
  const source = openSync("/dev/urandom", "r");
  readSync(source, bytes);
  closeSync(source);
  return bytes.toString("hex");
}

export function openNameless(folder: string): number {
  try {
    if (process.platform === "linux") return openSync(folder, UNNAMED_FILE, 0o600);
  } catch {
    // Not every file system has them.
  }
  const path = `${folder}/fnsh-${randomName()}`;
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}
