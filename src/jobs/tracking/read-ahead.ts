import { copyByteList } from "../../base/byte-list.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";

const MOST_BYTES = 256 * 1024;

/**
 * Reads the start of a list before it is asked for, and tells `onEnd` the number of items if that was all of it.
 * A back end asks only when it runs short, so it would find the end of a short pipe near the end of the run.
 * No block waits for a later one.
 */
export async function* readAhead(blocks: Blocks, onEnd: (count: number) => void): AsyncGenerator<ItemBlock> {
  const source = (async function* () {
    yield* blocks;
  })();
  const reads: Promise<ItemBlock | undefined>[] = [];
  let [count, bytes, isClosed] = [0, 0, false];
  const readNext = async (): Promise<ItemBlock | undefined> => {
    const { done, value } = await source.next();
    if (done) {
      onEnd(count);
      return undefined;
    }
    const block = copyOf(value);
    count += block.items.count;
    bytes += block.items.count + block.items.bytes.length + (block.parameters?.list.bytes.length ?? 0);
    if (bytes < MOST_BYTES && !isClosed) startRead();
    return block;
  };
  // An error is thrown in its turn, after the items before it.
  const startRead = (): void => void reads[reads.push(readNext()) - 1].catch(() => {});
  try {
    startRead();
    for (let block = await reads.shift(); block; block = await reads.shift()) yield block;
    yield* source;
  } finally {
    isClosed = true;
    // This waits its turn behind a read that may never end.
    source.return().catch(() => {});
  }
}

/** A source may reuse a block's memory for the next. */
function copyOf({ items, parameters, firstIndex, indexes }: ItemBlock): ItemBlock {
  return {
    items: copyByteList(items),
    parameters: parameters && {
      list: copyByteList(parameters.list),
      firsts: parameters.firsts.slice(0, items.count + 1),
    },
    firstIndex,
    indexes: indexes && Float64Array.from(indexes),
  };
}
