import { closeSync, fstatSync, openSync } from "node:fs";

/** Loading node:tty takes a few milliseconds, which a pipe or a file can be spared. */
export async function isTerminal(descriptor: number): Promise<boolean> {
  const stats = fstatSync(descriptor);
  // On Linux this is /dev/null.
  if (!stats.isCharacterDevice() || (process.platform === "linux" && stats.rdev === 0x103)) return false;
  return (await import("node:tty")).isatty(descriptor);
}

export function hasControllingTerminal(): boolean {
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}
