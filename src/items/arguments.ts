import { packByteList } from "../base/byte-list.js";
import { type ByteString, toBuffer } from "../base/bytes.js";
import type { ItemBlock } from "../base/item-block.js";
import { MAX_ITEM_BYTES } from "../base/limits.js";
import { isBlank, itemTooLong, type SkipOptions } from "./lines/rules.js";

const BLOCK_BYTES = 64 * 1024;

/** Items given as arguments, with their bytes as they are. One that is too long is refused before any is given out. */
export function* blocksOfArguments(items: readonly ByteString[], options: SkipOptions = {}): Iterable<ItemBlock> {
  const tooLong = items.findIndex((item) => item.length > MAX_ITEM_BYTES);
  if (tooLong >= 0) throw itemTooLong(`item ${tooLong + 1}`);
  const kept = items.filter((item) => !isSkipped(item, options));
  for (let from = 0, to = 0; from < kept.length; from = to) {
    for (let size = 0; to < kept.length && size < BLOCK_BYTES; to++) size += kept[to].length + 1;
    yield { items: packByteList(kept.slice(from, to)), firstIndex: from + 1 };
  }
}

function isSkipped(item: ByteString, { skipEmpty = false, skipBlank = false }: SkipOptions): boolean {
  return skipBlank ? isBlank(toBuffer(item), 0, item.length) : skipEmpty && item === "";
}
