import type { ByteList } from "../../base/byte-list.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import { MAX_PIECE_BYTES } from "../lines/scan.js";
import { fastestScan } from "../lines/simd.js";
import type { Table } from "./table.js";
import { findWords, openWordSearch } from "./words.js";

/** Less than this is split before the fastest scan could be loaded. */
const LONG_BLOCK_BYTES = 32 * 1024;

/** Splits each item on a literal separator, or else into words. The fields are positions in the item's own bytes. */
export async function* splitFields(
  blocks: Blocks,
  separator: ByteString | undefined,
): AsyncGenerator<ItemBlock & Required<Pick<ItemBlock, "parameters">>> {
  const find = separator === undefined ? findWords : finderFor(toBuffer(separator));
  let starts = new Int32Array(0);
  let ends = starts;
  let firsts = starts;
  let searchWords: ReturnType<typeof openWordSearch> | null = null;
  for await (const block of blocks) {
    const { items } = block;
    if (searchWords === null && separator === undefined && isLong(items)) searchWords = openWordSearch();
    const words = searchWords?.(items);
    if (words) {
      yield { ...block, parameters: words };
      continue;
    }
    // Memory that is never written costs nothing, so there is room for a field at every byte.
    const most = items.ends[items.count - 1] - items.starts[0] + items.count + 1;
    if (most > starts.length) [starts, ends, firsts] = [0, 1, 2].map(() => new Int32Array(2 * most));
    const count = find(items, starts, ends, firsts);
    yield { ...block, parameters: { list: { bytes: items.bytes, starts, ends, count }, firsts } };
  }
}

/** The same as a table. `lines` must leave no line out. */
export async function* tablesOfFields(lines: Blocks, separator: ByteString | undefined): AsyncGenerator<Table> {
  for await (const { items, parameters, firstIndex } of splitFields(lines, separator)) {
    const { list, firsts } = parameters;
    yield {
      records: items,
      fields: list,
      firsts,
      hasQuotes: false,
      areWords: separator === undefined,
      lineOf: (position) => firstIndex + position,
    };
  }
}

function isLong({ starts, ends, count }: ByteList): boolean {
  return ends[count - 1] - starts[0] > LONG_BLOCK_BYTES;
}

function finderFor(pattern: Buffer): typeof findWords {
  let finder: ByteFinder | undefined;
  return (items, starts, ends, firsts) => {
    if (pattern.length > 1 || !isLong(items)) return findFields(items, pattern, starts, ends, firsts);
    finder ??= new ByteFinder(pattern[0]);
    return cutAt(finder.findIn(items), items, starts, ends, firsts);
  };
}

/** Finds a separator of one byte in a whole block, with the scan that finds the ends of lines. */
class ByteFinder {
  private readonly scan = fastestScan();
  private readonly unused = new Int32Array(MAX_PIECE_BYTES + 1);
  private found = new Int32Array(0);

  constructor(private readonly byte: number) {}

  /** Its positions, and then one past every item. */
  findIn({ bytes, starts, ends, count }: ByteList): Int32Array {
    const end = ends[count - 1];
    if (this.found.length <= end - starts[0]) this.found = new Int32Array(2 * (end - starts[0]) + 1);
    let total = 0;
    for (let from = starts[0]; from < end; from += MAX_PIECE_BYTES) {
      const to = Math.min(end, from + MAX_PIECE_BYTES);
      total += this.scan(bytes, from, to, this.byte, this.unused, this.found.subarray(total)).count;
    }
    this.found[total] = end;
    return this.found;
  }
}

function cutAt(
  separators: Int32Array,
  items: ByteList,
  starts: Int32Array,
  ends: Int32Array,
  firsts: Int32Array,
): number {
  let count = 0;
  let next = 0;
  for (let position = 0; position < items.count; position++) {
    const start = items.starts[position];
    const end = items.ends[position];
    while (separators[next] < start) next++;
    starts[count] = start;
    for (let at = separators[next]; at < end; at = separators[++next]) {
      ends[count++] = at;
      starts[count] = at + 1;
    }
    ends[count++] = end;
    firsts[position + 1] = count;
  }
  return count;
}

function findFields(
  items: ByteList,
  pattern: Buffer,
  starts: Int32Array,
  ends: Int32Array,
  firsts: Int32Array,
): number {
  const { bytes } = items;
  const { 0: first, length } = pattern;
  let count = 0;
  for (let position = 0; position < items.count; position++) {
    const end = items.ends[position];
    let at = items.starts[position];
    starts[count] = at;
    for (const last = end - length; at <= last; at++) {
      if (bytes[at] !== first || (length > 1 && !matchesAt(bytes, at, pattern))) continue;
      ends[count++] = at;
      starts[count] = at + length;
      at += length - 1;
    }
    ends[count++] = end;
    firsts[position + 1] = count;
  }
  return count;
}

function matchesAt(bytes: Buffer, at: number, pattern: Buffer): boolean {
  for (let offset = 1; offset < pattern.length; offset++) if (bytes[at + offset] !== pattern[offset]) return false;
  return true;
}
