import { type ByteList, entryAt, packByteList } from "./byte-list.js";
import type { ByteString } from "./bytes.js";

/**
 * A run of items. Work moves in blocks so that an item costs no object and no promise.
 * A source may reuse a block's memory once the next block is asked for.
 */
export interface ItemBlock {
  /** Each item as it was read, which is what `filter` prints. */
  readonly items: ByteList;
  /** Item `i` has the entries `firsts[i] .. firsts[i + 1]` as its parameters. Without this, the item is its own `$1`. */
  readonly parameters?: { readonly list: ByteList; readonly firsts: Int32Array };
  /** `$FNSH_INDEX` of the first item; the others count on from it. */
  readonly firstIndex: number;
  /** `$FNSH_INDEX` of every item, where they are not consecutive. */
  readonly indexes?: ArrayLike<number>;
}

export type Blocks = AsyncIterable<ItemBlock> | Iterable<ItemBlock>;

/** One item on its own, for the paths on which an object for each item costs nothing that matters. */
export interface Item {
  readonly text: ByteString;
  readonly parameters: readonly ByteString[];
  readonly index: number;
}

/** The stdin of the group with this index, which may be larger than the memory. Each piece is of whole records. */
export type GroupStdin = (index: number) => { readonly length: number; pieces(): Iterable<Buffer> };

export function indexAt(block: ItemBlock, position: number): number {
  return block.indexes ? block.indexes[position] : block.firstIndex + position;
}

export function itemAt(block: ItemBlock, position: number): Item {
  const text = entryAt(block.items, position);
  const index = indexAt(block, position);
  if (!block.parameters) return { text, parameters: [text], index };
  const { list, firsts } = block.parameters;
  const parameters: ByteString[] = [];
  for (let entry = firsts[position]; entry < firsts[position + 1]; entry++) parameters.push(entryAt(list, entry));
  return { text, parameters, index };
}

export function blockOf(items: readonly Item[]): ItemBlock {
  const firsts = new Int32Array(items.length + 1);
  for (let i = 0; i < items.length; i++) firsts[i + 1] = firsts[i] + items[i].parameters.length;
  return {
    items: packByteList(items.map((item) => item.text)),
    parameters: { list: packByteList(items.flatMap((item) => item.parameters)), firsts },
    firstIndex: items[0]?.index ?? 1,
    indexes: items.map((item) => item.index),
  };
}
