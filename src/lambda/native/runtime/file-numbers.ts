import { accessSync, constants, lstatSync, type Stats, statfsSync, statSync } from "node:fs";
import { isAscii } from "../../../base/bytes.js";
import { PER_PROCESS } from "./files.js";
import { bailOut, type Machine } from "./machine.js";

export type FileNumber = "size" | "mtime";

export interface FileQuestion {
  readonly number: FileNumber;
  readonly followsLinks: boolean;
}

const FUSE = 0x65735546;
/** By device: whether reading one of its files gives as many bytes as its size says. */
const hasTrueSizes = new Map<number, boolean>();

/** A file's bytes, or the whole seconds from 1970 to its last change. It throws the system's error. */
export function fileNumber(path: string | Buffer, { number, followsLinks }: FileQuestion): number {
  const stat = followsLinks ? statSync : lstatSync;
  const { size, mtimeMs } = stat(path);
  if (number === "size") return size;
  if (mtimeMs % 1000 !== 0) return Math.floor(mtimeMs / 1000);
  // A double may have rounded the last nanoseconds of a second up.
  return mtimeMs / 1000 - Number(stat(path, { bigint: true }).mtimeNs < BigInt(mtimeMs) * 1_000_000n);
}

/** Node takes a string sooner than a buffer, but writes it as UTF-8. */
export function pathOf(bytes: Buffer, start: number, end: number): string | Buffer {
  const text = bytes.toString("latin1", start, end);
  return isAscii(text) ? text : bytes.subarray(start, end);
}

/** What `stat` prints. The words for a file that it cannot see are its own. */
export function statNumber(m: Machine, start: number, end: number, question: FileQuestion): number {
  const path = sharedPath(m, start, end);
  // To GNU's stat this is stdin, even after `--`.
  if (path === "-") bailOut();
  try {
    return exactly(fileNumber(path, question));
  } catch {
    return bailOut();
  }
}

/** What `wc -c` counts when its stdin is this file. */
export function countedBytes(m: Machine, start: number, end: number): number {
  const path = sharedPath(m, start, end);
  try {
    const stats = statSync(path);
    accessSync(path, constants.R_OK);
    return stats.isFile() && isSizeTrue(path, stats) ? exactly(stats.size) : bailOut();
  } catch {
    return bailOut();
  }
}

function sharedPath({ bytes }: Machine, start: number, end: number): string | Buffer {
  const path = pathOf(bytes, start, end);
  return PER_PROCESS.test(path.toString("latin1")) ? bailOut() : path;
}

function exactly(value: number): number {
  return Number.isSafeInteger(value) ? value : bailOut();
}

/** /proc, /sys and their like have no blocks, and make a file up as it is read. So may any program behind FUSE. */
function isSizeTrue(path: string | Buffer, { dev }: Stats): boolean {
  if (!hasTrueSizes.has(dev)) {
    const { blocks, type } = statfsSync(path);
    hasTrueSizes.set(dev, blocks > 0 && type !== FUSE);
  }
  return hasTrueSizes.get(dev) === true;
}
