import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { ItemBlock } from "../../base/item-block.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import { itemTooLong } from "../lines/rules.js";

/**
 * Cuts bytes into items of as many whole lines as fit in `size`, with their terminators. A longer line is an item
 * of its own. The items have no parameters.
 */
export async function* cutBlocks(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  size: number,
  terminator: number,
): AsyncGenerator<ItemBlock> {
  const held = new GrowingBuffer();
  let given = 0;
  /** This many held bytes are known to hold no terminator. */
  let searched = 0;
  for await (const chunk of chunks) {
    held.append(chunk, 0, chunk.length);
    const bytes = held.bytes.subarray(0, held.length);
    const cuts = [0];
    let start = 0;
    while (bytes.length - start >= size) {
      let length = searched > 0 ? 0 : bytes.subarray(start, start + size).lastIndexOf(terminator) + 1;
      length ||= bytes.subarray(start, start + MAX_ITEM_BYTES + 1).indexOf(terminator, searched) + 1;
      searched = length === 0 ? bytes.length - start : 0;
      if (length === 0) break;
      start += length;
      cuts.push(start);
    }
    if (start > 0) {
      yield blockAt(bytes, cuts, given + 1);
      given += cuts.length - 1;
      held.bytes.copyWithin(0, start, held.length);
      held.length -= start;
    }
    if (searched > MAX_ITEM_BYTES) throw itemTooLong(`the line that starts block ${given + 1}`);
  }
  if (held.length > 0) yield blockAt(held.bytes, [0, held.length], given + 1);
}

export function blockAt(bytes: Buffer, cuts: readonly number[], firstIndex: number): ItemBlock {
  const starts = Int32Array.from(cuts);
  const none = new Int32Array(0);
  return {
    items: { bytes, starts, ends: starts.subarray(1), count: cuts.length - 1 },
    parameters: { list: { bytes, starts: none, ends: none, count: 0 }, firsts: new Int32Array(cuts.length) },
    firstIndex,
  };
}
