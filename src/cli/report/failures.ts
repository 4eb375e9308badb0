import type { ByteString } from "../../base/bytes.js";
import { GrowingBuffer, grown } from "../../base/growing-buffer.js";
import { type Content, type Entry, keyOf } from "../../jobs/log/format.js";
import { KeyCounts } from "../../jobs/log/key-counts.js";

/** An item whose last try failed. It has its parameters only if its text has several lines, as a group's does. */
export interface Failure extends Content {
  /** From its first failure, since a run over the failed items alone numbers them afresh. */
  readonly index: number;
  readonly status: number | undefined;
  readonly fault?: ByteString;
  readonly grouped?: boolean;
  readonly keyed?: boolean;
}

/** The words of a row. The last three are places in `texts`: the item, then any details as JSON, then their end. */
const [INDEX, STATUS, RUN, NEXT, ITEM, DETAILS, END, ROW_WORDS] = [0, 1, 2, 3, 4, 5, 6, 7];
const NO_STATUS = -1;
/** Runs count from 1. */
const SETTLED = 0;

/**
 * The failures that still stand. As for a resume, items are matched by content and repeats are counted: a line settles
 * one failure of an earlier run, and none of its own run, which was another item's. Successes take no memory.
 * Failures are rows of numbers, since millions of objects would take several times the memory and the time.
 */
export class Failures {
  count = 0;
  /** How many items succeeded after a failure. */
  mended = 0;
  /** For each content, its newest row. The rows of one content form a ring, in which the oldest follows the newest. */
  private readonly newest = new KeyCounts();
  private readonly texts = new GrowingBuffer();
  private rows: Int32Array = new Int32Array(0);
  /** A row is known by its first word, and 0 stands for none. */
  private lastRow = 0;

  add(entry: Entry, run: number): void {
    if (entry.succeeded && this.count === 0) return;
    const key = keyOf(entry);
    const newest = this.newest.get(key);
    const oldest = newest && this.rows[newest + NEXT];
    const isRetried = oldest !== 0 && this.rows[oldest + RUN] !== run;
    if (!entry.succeeded) {
      const row = isRetried ? oldest : this.insertAfter(newest, entry.index ?? 0);
      this.fill(row, entry, run);
      this.newest.set(key, row);
    } else if (isRetried) {
      this.count--;
      this.mended++;
      this.rows[oldest + RUN] = SETTLED;
      if (oldest === newest) this.newest.set(key, 0);
      else this.rows[newest + NEXT] = this.rows[oldest + NEXT];
    }
  }

  *inInputOrder(): Generator<Failure> {
    const { rows } = this;
    const { bytes } = this.texts;
    const standing: number[] = [];
    for (let row = ROW_WORDS; row <= this.lastRow; row += ROW_WORDS)
      if (rows[row + RUN] !== SETTLED) standing.push(row);
    for (const row of standing.sort((one, other) => rows[one + INDEX] - rows[other + INDEX])) {
      const failure = {
        index: rows[row + INDEX],
        status: rows[row + STATUS] === NO_STATUS ? undefined : rows[row + STATUS],
        item: bytes.toString("latin1", rows[row + ITEM], rows[row + DETAILS]),
      };
      const details = bytes.toString("latin1", rows[row + DETAILS], rows[row + END]);
      yield details ? Object.assign(failure, JSON.parse(details)) : failure;
    }
  }

  private insertAfter(newest: number, index: number): number {
    this.count++;
    this.lastRow += ROW_WORDS;
    const row = this.lastRow;
    if (row + ROW_WORDS > this.rows.length) this.rows = grown(this.rows, row);
    this.rows[row + INDEX] = index;
    this.rows[row + NEXT] = newest ? this.rows[newest + NEXT] : row;
    if (newest) this.rows[newest + NEXT] = row;
    return row;
  }

  private fill(row: number, { opening, item = "", parameters, itemHash, status, fault }: Entry, run: number): void {
    const { rows } = this;
    const group = opening.keyed
      ? { keyed: true }
      : parameters && item.includes("\n")
        ? { parameters, grouped: opening.grouped }
        : undefined;
    rows[row + STATUS] = status ?? NO_STATUS;
    rows[row + RUN] = run;
    rows[row + ITEM] = this.texts.length;
    rows[row + DETAILS] = this.store(item);
    rows[row + END] = this.store(group || itemHash || fault ? JSON.stringify({ itemHash, fault, ...group }) : "");
  }

  /** Says where the text ends. */
  private store(text: ByteString): number {
    const { texts } = this;
    texts.reserve(text.length);
    for (let at = 0; at < text.length; at++) texts.bytes[texts.length++] = text.charCodeAt(at);
    return texts.length;
  }
}
