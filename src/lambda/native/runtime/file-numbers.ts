import { accessSync, constants, lstatSync, type Stats, statfsSync, statSync } from "node:fs";
import { isAscii } from "../../../base/bytes.js";
import { isPerProcess } from "./files.js";
import { bailOut, type Machine } from "./machine.js";

export type FileNumber = "size" | "mtime";

export interface FileQuestion {
  readonly number: FileNumber;
  readonly followsLinks: boolean;
}

/** The same answer as Node's, for the path in a range. Nothing for any failure, which Node then names. */
export type QuickFileNumber = (bytes: Buffer, start: number, end: number, question: FileQuestion) => number | undefined;

/** Opening the quick way takes as long as it saves on some thousands of files. */
const FILES_BEFORE_OPENING = 2000;
const quick: { open?: () => QuickFileNumber | undefined; ask?: QuickFileNumber; files: number } = { files: 0 };

const DASH = 0x2d;
const FUSE = 0x65735546;
/** By device: whether reading one of its files gives as many bytes as its size says. */
const hasTrueSizes = new Map<number, boolean>();

export function offerQuickWay(open: () => QuickFileNumber | undefined): void {
  quick.open = open;
}

/** A file's bytes, or the whole seconds from 1970 to its last change. It throws the system's error. */
export function fileNumber(bytes: Buffer, start: number, end: number, question: FileQuestion): number {
  if (++quick.files === FILES_BEFORE_OPENING) quick.ask = quick.open?.();
  return quick.ask?.(bytes, start, end, question) ?? askNode(pathOf(bytes, start, end), question);
}

function askNode(path: string | Buffer, { number, followsLinks }: FileQuestion): number {
  const stat = followsLinks ? statSync : lstatSync;
  const { size, mtimeMs } = stat(path);
  if (number === "size") return size;
  if (mtimeMs % 1000 !== 0) return Math.floor(mtimeMs / 1000);
  // A double may have rounded the last nanoseconds of a second up.
  return mtimeMs / 1000 - Number(stat(path, { bigint: true }).mtimeNs < BigInt(mtimeMs) * 1_000_000n);
}

/** Node takes a string sooner than a buffer, but writes it as UTF-8. */
function pathOf(bytes: Buffer, start: number, end: number): string | Buffer {
  const text = bytes.toString("latin1", start, end);
  return isAscii(text) ? text : bytes.subarray(start, end);
}

/** What `stat` prints. The words for a file that it cannot see are its own. */
export function statNumber(m: Machine, start: number, end: number, question: FileQuestion): number {
  // To GNU's stat a dash is stdin, even after `--`.
  if ((end - start === 1 && m.bytes[start] === DASH) || isPerProcess(m.bytes, start, end)) bailOut();
  try {
    return exactly(fileNumber(m.bytes, start, end, question));
  } catch {
    return bailOut();
  }
}

/** What `wc -c` counts when its stdin is this file. */
export function countedBytes(m: Machine, start: number, end: number): number {
  const path = pathOf(m.bytes, start, end);
  if (isPerProcess(m.bytes, start, end)) bailOut();
  try {
    const stats = statSync(path);
    accessSync(path, constants.R_OK);
    return stats.isFile() && isSizeTrue(path, stats) ? exactly(stats.size) : bailOut();
  } catch {
    return bailOut();
  }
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
