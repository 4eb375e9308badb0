import type { ByteList } from "../../base/byte-list.js";

const SPACE = 32;
const TAB = 9;
const NEWLINE = 10;

/** Finds each item's words as awk does, between runs of blanks, and returns their number. */
export function findWords(items: ByteList, starts: Int32Array, ends: Int32Array, firsts: Int32Array): number {
  const { bytes } = items;
  let count = 0;
  for (let position = 0; position < items.count; position++) {
    const end = items.ends[position];
    for (let at = items.starts[position]; at < end; at++) {
      if (isBlank(bytes[at])) continue;
      starts[count] = at;
      while (at < end && !isBlank(bytes[at])) at++;
      ends[count++] = at;
    }
    firsts[position + 1] = count;
  }
  return count;
}

function isBlank(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === TAB || byte === NEWLINE);
}
