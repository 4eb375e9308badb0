import type { ByteList } from "../../base/byte-list.js";
import { loadProgram } from "../../base/webassembly.js";
import program from "./words.wat";

/** Item `i` has the entries `firsts[i] .. firsts[i + 1]`. The next search overwrites them. */
export interface Fields {
  readonly list: ByteList;
  readonly firsts: Int32Array;
}

/** As much as a block of lines has, unless one of them is long. */
const MAX_TEXT_BYTES = 512 * 1024;
/** A word or an item takes at least a byte, with what ends it. The text's last stride may overshoot. */
const MAX_ENTRIES = MAX_TEXT_BYTES + 64;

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

/** The same in WebAssembly, if this Node can run it. That search gives nothing for a block that it has no room for. */
export function openWordSearch(): ((items: ByteList) => Fields | undefined) | undefined {
  const loaded = loadProgram(program, 21 * MAX_ENTRIES);
  if (!loaded) return undefined;
  const find = loaded.exports.find as (...numbers: number[]) => void;
  const text = Buffer.from(loaded.memory, 0, MAX_TEXT_BYTES);
  const [itemStarts, itemEnds, starts, ends, firsts] = [1, 5, 9, 13, 17].map(
    (place) => new Int32Array(loaded.memory, place * MAX_ENTRIES, MAX_ENTRIES),
  );
  return (items) => {
    const { bytes, count } = items;
    const [low, high] = [items.starts[0], items.ends[count - 1]];
    if (high - low + count > MAX_TEXT_BYTES) return undefined;
    bytes.copy(text, 0, low, high);
    itemStarts.set(items.starts.subarray(0, count));
    itemEnds.set(items.ends.subarray(0, count));
    const outputs = [starts.byteOffset, ends.byteOffset, firsts.byteOffset + 4];
    find(count, itemStarts.byteOffset, itemEnds.byteOffset, -low, ...outputs);
    return { list: { bytes, starts, ends, count: firsts[count] }, firsts };
  };
}

function isBlank(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === TAB || byte === NEWLINE);
}
