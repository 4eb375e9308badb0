import { type ByteList, copyByteList, entryAt, packByteList } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { blockOf, type Item, type ItemBlock, itemAt } from "../../base/item-block.js";
import type { PathTemplate } from "./templates.js";

/** A block of items with the paths that the templates give them. A whole list may wait in these, so they keep bytes and no objects. */
export class Batch {
  readonly count: number;
  /** How many of its items have been given out. */
  given = 0;

  private constructor(
    private readonly block: ItemBlock,
    /** By template. */
    private readonly paths: readonly ByteList[],
    private readonly faults: ReadonlyMap<number, string>,
  ) {
    this.count = block.items.count;
  }

  static async of(block: ItemBlock, templates: readonly PathTemplate[]): Promise<Batch> {
    const faults = new Map<number, string>();
    const paths: ByteList[] = [];
    for (const template of templates) {
      const column = (await template.pathsFor(block)).map((result, position) => {
        if (typeof result === "string") return result;
        if (!faults.has(position)) faults.set(position, result.fault);
        return "";
      });
      paths.push(packByteList(column));
    }
    return new Batch(copyOf(block), paths, faults);
  }

  itemAt(position: number): Item {
    return itemAt(this.block, position);
  }

  /** A template that has failed, or was stopped, gives an empty one. */
  pathsAt(position: number): ByteString[] {
    return this.paths.map((column) => (position < column.count ? entryAt(column, position) : ""));
  }

  faultAt(position: number): string | undefined {
    return this.faults.get(position);
  }

  /** The numbers of parameters that its items have. */
  widths(): Set<number> {
    const firsts = this.block.parameters?.firsts;
    if (!firsts) return new Set([1]);
    return new Set(firsts.subarray(0, this.count).map((first, position) => firsts[position + 1] - first));
  }
}

/** A source may reuse a block's memory. */
function copyOf(block: ItemBlock): ItemBlock {
  if (!block.parameters && !block.indexes) return { items: copyByteList(block.items), firstIndex: block.firstIndex };
  return blockOf(Array.from({ length: block.items.count }, (_, position) => itemAt(block, position)));
}
