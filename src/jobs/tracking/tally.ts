import { fstatSync, statSync } from "node:fs";
import { KEPT_TO_SHOW } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { type ItemBlock, indexAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import { isCompressedFile } from "../../items/chunks/compressed.js";
import { type Input, pathsOf } from "../description.js";
import { hasFailed, mayHaveFailures } from "./failures.js";

const KEPT_FAILURES = 10;

export interface Failed {
  readonly index: number;
  readonly text: ByteString;
  readonly status: number;
  readonly fault?: string;
}

export interface Total {
  readonly count: number;
  readonly isExact: boolean;
}

/** The figures of a run so far. */
export class Tally {
  finished = 0;
  failed = 0;
  /** Items that were done earlier, or are up to date. */
  skipped = 0;
  /** The earliest in the input. */
  readonly failures: Failed[] = [];
  private readItems = 0;
  private readBytes = 0;
  private allItems: number | undefined;
  private readonly inputBytes: number | undefined;

  constructor(
    input: Input,
    private readonly isPredicate: boolean,
  ) {
    this.inputBytes = sizeOfInput(input);
  }

  /** `left` is the part of the block that will run. */
  read({ items }: ItemBlock, left: ItemBlock): void {
    if (items.count === 0) return;
    this.readItems += items.count;
    this.skipped += items.count - left.items.count;
    const span = items.ends[items.count - 1] - items.starts[0];
    // Entries that were packed have lost the line ends between them.
    const isPacked = items.count > 1 && items.starts[1] === items.ends[0];
    this.readBytes += span + (isPacked ? items.count : 1);
  }

  addDone(items: number, bytes: number): void {
    this.readItems += items;
    this.readBytes += bytes;
    this.finished += items;
  }

  /** The input is no file and no list of words, so only its end tells the total. */
  get isSizeUnknown(): boolean {
    return this.inputBytes === undefined;
  }

  endInput(count = this.readItems): void {
    this.allItems = count;
  }

  finish(outcomes: Outcomes): void {
    this.finished += outcomes.to - outcomes.from;
    if (!mayHaveFailures(outcomes, this.isPredicate)) return;
    for (let position = outcomes.from; position < outcomes.to; position++)
      if (hasFailed(outcomes, position, this.isPredicate)) this.addFailure(outcomes, position);
  }

  total(): Total | undefined {
    const { inputBytes, readBytes, readItems } = this;
    if (this.allItems !== undefined) return { count: this.allItems, isExact: true };
    if (!inputBytes || readBytes === 0) return undefined;
    return { count: Math.round(readItems * Math.max(1, inputBytes / readBytes)), isExact: readBytes >= inputBytes };
  }

  private addFailure({ block, statuses, faults }: Outcomes, position: number): void {
    const { failures } = this;
    const index = indexAt(block, position);
    this.failed++;
    if (failures.length === KEPT_FAILURES && index > failures[KEPT_FAILURES - 1].index) return;
    const { bytes, starts, ends } = block.items;
    const text = bytes.toString("latin1", starts[position], Math.min(ends[position], starts[position] + KEPT_TO_SHOW));
    failures.push({ index, text, status: statuses[position], fault: faults?.get(position) });
    failures.sort((one, other) => one.index - other.index).splice(KEPT_FAILURES);
  }
}

function sizeOfInput(input: Input): number | undefined {
  const { source, lists } = input;
  // With other lists or with keys, the size of this one says little about the number of items.
  if (lists.length > 0 || input.isKeyed) return undefined;
  if (source.kind === "words") return source.words.reduce((sum, word) => sum + word.length + 1, 0);
  try {
    const files = pathsOf(input).map((path) => (path === "-" ? fstatSync(0) : statSync(toBuffer(path))));
    if (!files.every((stats) => stats.isFile()) || pathsOf(input).some(isCompressedFile)) return undefined;
    return files.reduce((sum, { size }) => sum + size, 0);
  } catch {
    // Reading it will say what is wrong.
    return undefined;
  }
}
