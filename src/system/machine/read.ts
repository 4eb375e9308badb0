import { readFileSync } from "node:fs";

/** Gives the text of one of the kernel's files, or "" where the system has no such file. */
export type Read = (path: string) => string;

export function readIfThere(path: string): string {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return "";
  }
}
