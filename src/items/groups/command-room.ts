import { readFileSync } from "node:fs";

/** What the system needs for an argument besides its bytes and a NUL. */
export const POINTER_BYTES = 8;

const KIB = 1024;
/** A lambda may use `$@` more than once, or make each parameter longer. */
const GROWTH = 4;

/** The bytes that a batch may take on a command line, beside this environment. */
export function commandRoom(environment: NodeJS.ProcessEnv): number {
  let free = systemLimit();
  for (const [name, value] of Object.entries(environment)) {
    free -= Buffer.byteLength(`${name}=${value}\0`) + POINTER_BYTES;
  }
  return Math.max(1, Math.floor(free / GROWTH));
}

/** Linux allows a quarter of the stack, from 128 KiB to 6 MiB. macOS and the BSDs allow at least 256 KiB. */
function systemLimit(): number {
  try {
    const stack = /^Max stack size +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1];
    return Math.max(128 * KIB, Math.min(Number(stack ?? Number.POSITIVE_INFINITY) / 4, 6 * KIB * KIB));
  } catch {
    return 256 * KIB;
  }
}
