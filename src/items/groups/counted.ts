import type { Blocks, ItemBlock } from "../../base/item-block.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import { itemTooLong } from "../lines/rules.js";
import { Groups } from "./builder.js";

/** Makes one item of every `size`, and one of those that are left at the end or before a fault. */
export async function* groupByCount(blocks: Blocks, size: number, terminator: number): AsyncGenerator<ItemBlock> {
  const groups = new Groups(terminator);
  let isTooLong = false;
  try {
    for await (const block of blocks) {
      groups.add(block);
      const cuts: number[] = [];
      for (let from = 0; from < groups.count && !isTooLong; from += size) {
        isTooLong = groups.textBytes(from, Math.min(from + size, groups.count)) > MAX_ITEM_BYTES;
        if (!isTooLong && from + size <= groups.count) cuts.push(from + size);
      }
      yield* groups.take(cuts);
      if (isTooLong) break;
    }
  } catch (error) {
    if (groups.count > 0) yield* groups.take([groups.count]);
    throw error;
  }
  if (isTooLong) throw itemTooLong(`a group of -n ${size}`);
  if (groups.count > 0) yield* groups.take([groups.count]);
}
