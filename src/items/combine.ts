import { type ByteList, copyByteList } from "../base/byte-list.js";
import { FnshError } from "../base/errors.js";
import type { Blocks, ItemBlock } from "../base/item-block.js";
import { indexAt } from "../base/item-block.js";
import { MAX_ITEM_BYTES } from "../base/limits.js";
import { BlockBuilder } from "./block-builder.js";
import { isBlank, itemTooLong } from "./lines/rules.js";

const TAB = 9;
const BLOCK_BYTES = 64 * 1024;

/** Gives each item one more parameter: the entry at its place in another list, which errors call `name`. */
export async function* zip(blocks: Blocks, others: AsyncIterable<ItemBlock>, name: string): AsyncGenerator<ItemBlock> {
  const builder = new BlockBuilder();
  const iterator = others[Symbol.asyncIterator]();
  let list: ByteList | undefined;
  let entry = 0;
  let paired = 0;
  /** Moves on to the other list's next block, if it must, and says whether there is an entry. */
  const hasEntry = async (): Promise<boolean> => {
    if (list && entry < list.count) return true;
    list = (await iterator.next()).value?.items;
    entry = 0;
    return list !== undefined;
  };
  try {
    for await (const block of blocks) {
      for (let position = 0; position < block.items.count; position++) {
        if (!list || entry === list.count) {
          yield* builder.take();
          await hasEntry();
        }
        if (list) paired++;
        if (list && !addPair(builder, block, position, list, entry++)) yield* refuse(builder, name);
        // Blank lines at the end of either list are what an editor left.
        if (!list && !isBlankAt(block.items, position))
          throw new FnshError(
            `--zip: ${name} ends after ${paired}, and has no line for item ${indexAt(block, position)}`,
          );
      }
      yield* builder.take();
    }
    for (let line = paired + 1; await hasEntry(); line++) {
      if (list && !isBlankAt(list, entry++))
        throw new FnshError(`--zip: the items end after ${paired}, and there is none for line ${line} of ${name}`);
    }
  } finally {
    await iterator.return?.();
  }
}

function isBlankAt({ bytes, starts, ends }: ByteList, position: number): boolean {
  return isBlank(bytes, starts[position], ends[position]);
}

/** Gives each item once with every entry of another list, which is kept in memory. */
export async function* cross(
  blocks: Blocks,
  others: AsyncIterable<ItemBlock>,
  name: string,
): AsyncGenerator<ItemBlock> {
  const lists: ByteList[] = [];
  for await (const { items } of others) lists.push(copyByteList(items));
  if (lists.length === 0) return;
  const builder = new BlockBuilder();
  for await (const block of blocks) {
    for (let position = 0; position < block.items.count; position++) {
      for (const list of lists) {
        for (let entry = 0; entry < list.count; entry++) {
          if (!addPair(builder, block, position, list, entry)) yield* refuse(builder, name);
          if (builder.items.buffer.length >= BLOCK_BYTES) yield* builder.take();
        }
      }
    }
    yield* builder.take();
  }
}

/** False if the pair is too long for one item. */
function addPair(builder: BlockBuilder, block: ItemBlock, position: number, list: ByteList, entry: number): boolean {
  const { bytes, starts, ends } = block.items;
  if (ends[position] - starts[position] + 1 + list.ends[entry] - list.starts[entry] > MAX_ITEM_BYTES) return false;
  const { buffer } = builder.items;
  const start = buffer.length;
  buffer.append(bytes, starts[position], ends[position]);
  buffer.appendByte(TAB);
  buffer.append(list.bytes, list.starts[entry], list.ends[entry]);
  builder.items.endEntry(start);
  builder.addParametersOf(block, position);
  builder.parameters.addEntry(list, entry);
  builder.endItem();
  return true;
}

function* refuse(builder: BlockBuilder, name: string): Generator<ItemBlock> {
  yield* builder.take();
  throw itemTooLong(`an item with its part from ${name}`);
}
