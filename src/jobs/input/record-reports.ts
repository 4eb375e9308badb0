import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import type { OnRecord } from "../../items/bad-records.js";

const MOST_NAMED = 5;

/** Tells the user of one kind of record: of the first few by line, and of the rest by their number. */
export class RecordReports {
  private count = 0;
  private printing: Promise<void> = Promise.resolve();

  constructor(
    private readonly print: (text: string) => Promise<void>,
    private readonly prefix: string,
    private readonly sumUp: (more: number, all: number) => string,
  ) {}

  /** With several files, a line number alone does not say where the record is. */
  listenerFor(file?: ByteString, onEach?: () => void): OnRecord {
    const place = file === undefined ? "" : `${show(file)}: `;
    return (line, problem) => {
      onEach?.();
      if (++this.count <= MOST_NAMED) this.tell(`${this.prefix}${place}line ${line} ${problem}`);
    };
  }

  /** Passes on the blocks, and gives the number when they end for any reason. */
  async *during(blocks: Blocks): AsyncGenerator<ItemBlock> {
    try {
      yield* blocks;
    } finally {
      if (this.count > MOST_NAMED) this.tell(this.sumUp(this.count - MOST_NAMED, this.count));
      await this.printing;
    }
  }

  private tell(text: string): void {
    this.printing = this.print(text);
  }
}

/** Prints each text after the one before it, so that reports of several kinds keep the order of their lines. */
export function inOrder(print: (text: string) => Promise<void>): (text: string) => Promise<void> {
  let last: Promise<void> = Promise.resolve();
  return (text) => {
    // A stderr that cannot be written must not end the reading.
    last = last.then(() => print(text)).catch(() => {});
    return last;
  };
}

export function skippedRecords(print: (text: string) => Promise<void>): RecordReports {
  return new RecordReports(print, "skipped: ", (more, all) => `skipped: ${more} more, so ${all} bad records in all`);
}

export function doubtfulRecords(print: (text: string) => Promise<void>): RecordReports {
  return new RecordReports(print, "", (more) => `the same goes for ${more} more ${more === 1 ? "line" : "lines"}`);
}
