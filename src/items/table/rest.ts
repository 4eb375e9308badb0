import type { ItemBlock } from "../../base/item-block.js";

/**
 * Leaves each item at most `limit` parameters, the last of which runs to the item's end. The parameters must be
 * positions in the item's own bytes.
 */
export async function* limitFields(blocks: AsyncIterable<ItemBlock>, limit: number): AsyncGenerator<ItemBlock> {
  for await (const block of blocks) {
    const { items, parameters } = block;
    if (!parameters) continue;
    const { list, firsts } = parameters;
    const count = joinLast(items.ends, items.count, list.starts, list.ends, firsts, limit);
    yield { ...block, parameters: { list: { ...list, count }, firsts } };
  }
}

function joinLast(
  itemEnds: Int32Array,
  items: number,
  starts: Int32Array,
  ends: Int32Array,
  firsts: Int32Array,
  limit: number,
): number {
  let count = 0;
  for (let position = 0, first = 0; position < items; position++) {
    const next = firsts[position + 1];
    for (let entry = first, last = Math.min(next, first + limit); entry < last; entry++) {
      starts[count] = starts[entry];
      ends[count++] = ends[entry];
    }
    if (next - first >= limit) ends[count - 1] = itemEnds[position];
    firsts[position + 1] = count;
    first = next;
  }
  return count;
}
