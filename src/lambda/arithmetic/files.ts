import { show } from "../../argv/visible.js";
import { ArithmeticError } from "../../arith/error.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { describeError } from "../../base/errors.js";
import { type FileNumber, type FileQuestion, fileNumber } from "../native/runtime/file-numbers.js";
import type { Machine } from "../native/runtime/machine.js";

/** `size(…)` or `mtime(…)`, by places in the lambda's text. */
export interface FileCall {
  readonly number: FileNumber;
  readonly start: number;
  readonly end: number;
  readonly pathStart: number;
  readonly pathEnd: number;
}

const OPENING = /(?<![\w.\0"])(size|mtime)\s*\(\s*/g;
/** Outside double quotes it has no blank, so that `size($1 + 1)` is refused and not looked for on the disk. */
const PATH = /^(?:"[^"]*"|[^\s"'(),])+/;

/** The calls in an expression whose expansions are masked by NULs. What stands in one is a path, and no arithmetic. */
export function findFileCalls(masked: ByteString): FileCall[] {
  const calls: FileCall[] = [];
  for (const { 0: opening, 1: number, index: start } of masked.matchAll(OPENING)) {
    if (start < (calls.at(-1)?.end ?? 0)) continue;
    const pathStart = start + opening.length;
    const pathEnd = pathStart + (PATH.exec(masked.slice(pathStart))?.[0].length ?? 0);
    const closing = /^\s*\)/.exec(masked.slice(pathEnd));
    if (!closing || pathEnd === pathStart)
      throw new ArithmeticError(`${number} takes one path, as in ${number}($1) or ${number}("old files/$1")`, pathEnd);
    calls.push({ number: number as FileNumber, start, end: pathEnd + closing[0].length, pathStart, pathEnd });
  }
  return calls;
}

/** For generated code, which leaves a file that it cannot see to `requireFileNumber`. */
export function readFileNumber(
  m: Machine,
  start: number,
  end: number,
  question: FileQuestion,
  bytes = m.bytes,
): number {
  m.isFloat = false;
  try {
    return fileNumber(bytes, start, end, question);
  } catch {
    return Number.NaN;
  }
}

export function requireFileNumber(path: ByteString, question: FileQuestion): bigint {
  try {
    return BigInt(fileNumber(toBuffer(path), 0, path.length, question));
  } catch (error) {
    const cause = path.includes("\0") ? "a path cannot hold a NUL" : describeError(error);
    throw new ArithmeticError(`no ${question.number} for ${show(path)}: ${cause}`);
  }
}
