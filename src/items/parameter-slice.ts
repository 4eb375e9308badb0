import { grown } from "../base/growing-buffer.js";
import type { ItemBlock } from "../base/item-block.js";

/** Leaves each item `count` of its parameters, after the first `skipped`. No byte is copied, and the next block overwrites the last. */
export function parameterSlice(skipped: number, count = 2 ** 30): (block: ItemBlock) => ItemBlock {
  let starts: Int32Array = new Int32Array(0);
  let ends = starts;
  let kept = starts;
  return (block) => {
    if (!block.parameters) return block;
    const { items, firstIndex, indexes } = block;
    const { list, firsts } = block.parameters;
    if (kept.length <= items.count) kept = grown(kept, items.count + 1);
    if (starts.length < list.count) [starts, ends] = [grown(starts, list.count), grown(ends, list.count)];
    const slice = { bytes: list.bytes, starts, ends, count: 0 };
    slice.count = copyBounds(list, firsts, items.count, skipped, count, slice, kept);
    return { items, parameters: { list: slice, firsts: kept }, firstIndex, indexes };
  };
}

type Bounds = { readonly starts: Int32Array; readonly ends: Int32Array };

function copyBounds(
  source: Bounds,
  firsts: Int32Array,
  items: number,
  skipped: number,
  count: number,
  { starts, ends }: Bounds,
  kept: Int32Array,
): number {
  let at = 0;
  for (let position = 0; position < items; position++) {
    const first = firsts[position] + skipped;
    for (let entry = first, last = Math.min(first + count, firsts[position + 1]); entry < last; entry++) {
      starts[at] = source.starts[entry];
      ends[at++] = source.ends[entry];
    }
    kept[position + 1] = at;
  }
  return at;
}
