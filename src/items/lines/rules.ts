import { FnshError } from "../../base/errors.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";

export interface SkipOptions {
  readonly skipEmpty?: boolean;
  /** Pass over items that hold only spaces, tabs and line ends, or nothing. */
  readonly skipBlank?: boolean;
}

/** Where a reader stands. With it, a part of the input that another thread has read can be left out. */
export interface Cursor {
  /** The line that is being read, counted from 1. */
  readonly lineNumber: number;
  readonly isBetweenRecords: boolean;
  passLines(count: number): void;
}

export function isBlank(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte !== 32 && byte !== 9 && byte !== 13 && byte !== 10) return false;
  }
  return true;
}

/** `which` names the item, as in "line 3". */
export function itemTooLong(which: string): FnshError {
  return new FnshError(`${which} is longer than the limit of ${MAX_ITEM_BYTES / 2 ** 20} MiB for one item`);
}
