import type { ByteList } from "../../base/byte-list.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import type { Table } from "./table.js";

/** Splits each item on a literal separator. The fields are positions in the item's own bytes. */
export async function* splitFields(
  blocks: Blocks,
  separator: ByteString,
): AsyncGenerator<ItemBlock & Required<Pick<ItemBlock, "parameters">>> {
  const pattern = toBuffer(separator);
  let starts = new Int32Array(0);
  let ends = starts;
  let firsts = starts;
  for await (const block of blocks) {
    const { items } = block;
    // Memory that is never written costs nothing, so there is room for a field at every byte.
    const most = items.ends[items.count - 1] - items.starts[0] + items.count + 1;
    if (most > starts.length) [starts, ends, firsts] = [0, 1, 2].map(() => new Int32Array(2 * most));
    const count = findFields(items, pattern, starts, ends, firsts);
    yield { ...block, parameters: { list: { bytes: items.bytes, starts, ends, count }, firsts } };
  }
}

/** The same as a table. `lines` must leave no line out. */
export async function* tablesOfFields(lines: Blocks, separator: ByteString): AsyncGenerator<Table> {
  for await (const { items, parameters, firstIndex } of splitFields(lines, separator)) {
    const { list, firsts } = parameters;
    yield { records: items, fields: list, firsts, hasQuotes: false, lineOf: (position) => firstIndex + position };
  }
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
