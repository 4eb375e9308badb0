import type { Blocks, ItemBlock } from "../../base/item-block.js";
import type { Cursor } from "../../items/lines/rules.js";

/**
 * Feeds one range after another to the ordinary readers, and gives the blocks of each range apart. The readers see one
 * input, so they keep the header and count the lines as they always do.
 */
export class RangeFeed {
  /** So far, with those of the ranges that were passed over. */
  items = 0;
  bytes = 0;
  /** How many records the readers have found bad or doubtful. */
  remarks = 0;
  private lastByte = -1;
  private cursor: Cursor | undefined;
  private blocks: AsyncIterator<ItemBlock> | Iterator<ItemBlock> | undefined;
  /** A request for a block that the last range left unanswered. */
  private pending: Promise<IteratorResult<ItemBlock>> | undefined;
  private range: { chunks: Iterable<Buffer>; isLast: boolean; onDrained: (value: undefined) => void } | undefined;
  private onRange: (() => void) | undefined;

  constructor(private readonly terminator: number) {}

  readonly onRemark = (): void => {
    this.remarks++;
  };

  readonly onCursor = (cursor: Cursor): void => {
    this.cursor = cursor;
  };

  /** Whether the readers hold no bytes, and have seen an item, which settles all that they learn from a file's start. */
  get isBetweenRecords(): boolean {
    return this.items > 0 && this.lastByte === this.terminator && this.cursor?.isBetweenRecords === true;
  }

  get lineNumber(): number {
    return this.cursor?.lineNumber ?? 1;
  }

  /** The readers' input. */
  async *chunks(): AsyncGenerator<Buffer> {
    for (;;) {
      while (!this.range) await new Promise<void>((resolve) => (this.onRange = resolve));
      const { chunks, isLast, onDrained } = this.range;
      this.range = undefined;
      for (const chunk of chunks) {
        this.bytes += chunk.length;
        this.lastByte = chunk[chunk.length - 1];
        yield chunk;
      }
      if (isLast) return;
      onDrained(undefined);
    }
  }

  /** What the readers make of `chunks()`. */
  connect(blocks: Blocks): void {
    this.blocks = Symbol.asyncIterator in blocks ? blocks[Symbol.asyncIterator]() : blocks[Symbol.iterator]();
  }

  async *blocksOf(chunks: Iterable<Buffer>, isLast: boolean): AsyncGenerator<ItemBlock> {
    const drained = new Promise<undefined>((onDrained) => (this.range = { chunks, isLast, onDrained }));
    this.onRange?.();
    while (this.blocks) {
      this.pending ??= Promise.resolve(this.blocks.next());
      const step = await Promise.race([this.pending, drained]);
      if (!step || step.done) return;
      this.pending = undefined;
      const firstIndex = this.items + 1;
      this.items += step.value.items.count;
      yield { items: step.value.items, parameters: step.value.parameters, firstIndex };
    }
  }

  /** Lets readers that were left within a range say their last words. Those that wait for a range cannot be ended. */
  async close(): Promise<void> {
    if (!this.pending) await this.blocks?.return?.();
  }

  /** Counts a range that another thread has read. */
  passOver({ items, lines, bytes }: Extent): void {
    this.items += items;
    this.bytes += bytes;
    this.cursor?.passLines(lines);
  }
}

export interface Extent {
  readonly items: number;
  readonly lines: number;
  readonly bytes: number;
}
