import type { ByteString } from "../../base/bytes.js";
import type { FnshError } from "../../base/errors.js";
import { GrowingBuffer, grown } from "../../base/growing-buffer.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import { BadRecord, HOLDS_NUL } from "../bad-records.js";
import { type Cursor, itemTooLong } from "../lines/rules.js";
import { QUOTE, type Table } from "../table/table.js";
import { PIECE_BYTES, StopFinder } from "./stops.js";

const NUL = 0;
const LF = 10;
const CR = 13;

const PLAIN = 0;
const QUOTED = 1;
/** The last stop was a quote that closes the field, unless another follows at once. */
const AFTER_QUOTE = 2;

const NEVER_CLOSED = "has a quote that is never closed";

/** Finds the records and fields of CSV, as ranges of the bytes that it holds. A record is given as soon as it ends. */
export class CsvScanner implements Cursor {
  /** What stopped the scan. The records before it have been given. */
  fault: FnshError | undefined;
  private readonly held = new GrowingBuffer();
  private readonly finder: StopFinder;
  private readonly delimiterByte: number;
  private state = PLAIN;
  private line = 1;
  /**
   * Before this line, quotes must close on the line where they open. A scan that failed was within quotes at each of
   * those line ends, so another would fail as it did, and to find that out for each line would take quadratic time.
   */
  private quotesSpanFrom = 0;
  /** The byte before those that are held. */
  private previous = 0;
  // The entries at `count` and at `fieldCount` are those that have begun but not ended.
  private recordStarts: Int32Array = new Int32Array(1);
  private recordEnds: Int32Array = new Int32Array(1);
  private lines: Float64Array = Float64Array.of(1);
  private firsts: Int32Array = new Int32Array(1);
  private count = 0;
  private fieldStarts: Int32Array = new Int32Array(1);
  private fieldEnds: Int32Array = new Int32Array(1);
  private fieldCount = 0;

  constructor(
    readonly delimiter: ByteString,
    readonly endsAtNul: boolean,
  ) {
    this.delimiterByte = delimiter.charCodeAt(0);
    this.finder = new StopFinder(this.delimiterByte);
  }

  get lineNumber(): number {
    return this.line;
  }

  get isBetweenRecords(): boolean {
    return this.recordStarts[this.count] === this.held.length;
  }

  passLines(count: number): void {
    this.line += count;
    this.lines[this.count] = this.line;
  }

  /** The records that these bytes complete. */
  push(chunk: Buffer): Table {
    const { held } = this;
    this.dropGiven();
    const from = held.length;
    if (!this.fault) {
      this.makeRoom(chunk.length);
      held.append(chunk, 0, chunk.length);
      this.fault = this.scan(from, held.length);
    }
    const { bytes } = held;
    const { lines } = this;
    return {
      records: { bytes, starts: this.recordStarts, ends: this.recordEnds, count: this.count },
      fields: { bytes, starts: this.fieldStarts, ends: this.fieldEnds, count: this.firsts[this.count] },
      firsts: this.firsts,
      hasQuotes: true,
      delimiter: this.delimiter,
      lineOf: (position) => lines[position],
      reject: (position, problem) => this.reject(position, problem),
    };
  }

  end(): Table {
    const isOpen = this.state === QUOTED;
    const table = this.push(isOpen ? Buffer.alloc(0) : Buffer.of(LF));
    if (isOpen) this.fault ??= this.bad(NEVER_CLOSED);
    return table;
  }

  /** After a fault: goes back to where the bad record starts, and gives up all the bytes from there on. */
  restart(): Buffer {
    const { held, count } = this;
    const unread = Buffer.from(held.bytes.subarray(this.recordStarts[count], held.length));
    this.quotesSpanFrom = Math.max(this.quotesSpanFrom, this.line);
    this.line = this.lines[0] = this.lines[count];
    held.length = this.previous = this.count = this.fieldCount = this.recordStarts[0] = this.fieldStarts[0] = 0;
    this.state = PLAIN;
    this.fault = undefined;
    return unread;
  }

  /** Makes a fault of a record of the last table, in place of all that was found after it. */
  private reject(position: number, problem: string): void {
    const text = this.held.bytes.toString("latin1", this.recordStarts[position], this.recordEnds[position]);
    this.count = position;
    this.line = this.lines[position] + (text.match(/\r\n?|\n/g)?.length ?? 0);
    this.fault = this.bad(problem);
  }

  private scan(from: number, end: number): FnshError | undefined {
    for (let start = from; start < end; start += PIECE_BYTES) {
      const to = Math.min(end, start + PIECE_BYTES);
      const fault = this.followStops(this.finder.find(this.held.bytes, start, to), start);
      if (fault) return fault;
      // Text may follow a closing quote with no stop after it yet.
      if (this.state === AFTER_QUOTE && this.held.bytes[to - 1] !== QUOTE) return this.textAfterQuote();
    }
    return end - this.recordStarts[this.count] > MAX_ITEM_BYTES ? this.tooLong() : undefined;
  }

  private followStops(stopCount: number, start: number): FnshError | undefined {
    const { bytes } = this.held;
    const { stops } = this.finder;
    const { delimiterByte, fieldStarts, fieldEnds } = this;
    let { state, fieldCount } = this;
    for (let stop = 0; stop < stopCount; stop++) {
      const at = stops[stop];
      const byte = bytes[at];
      const endsLine = byte === LF || byte === CR;
      if (state === QUOTED) {
        if (byte === QUOTE) state = AFTER_QUOTE;
        else if (byte === NUL) return this.bad(HOLDS_NUL);
        else if (endsLine && this.line < this.quotesSpanFrom) return this.bad(NEVER_CLOSED);
        else if (endsLine) this.countLine(at);
        continue;
      }
      if (state === AFTER_QUOTE && at !== (stop > 0 ? stops[stop - 1] + 1 : start)) return this.textAfterQuote();
      if (byte === delimiterByte) fieldEnds[fieldCount++] = at;
      else if (endsLine || byte === NUL) {
        if (byte === NUL && !this.endsAtNul) return this.bad(HOLDS_NUL);
        if (at - this.recordStarts[this.count] > MAX_ITEM_BYTES) return this.tooLong();
        fieldEnds[fieldCount] = at;
        fieldCount = this.endRecord(at, fieldCount + 1);
      } else {
        if (byte === QUOTE && (state === AFTER_QUOTE || at === fieldStarts[fieldCount])) state = QUOTED;
        else if (state === AFTER_QUOTE) return this.textAfterQuote();
        continue;
      }
      state = PLAIN;
      fieldStarts[fieldCount] = at + 1;
    }
    this.state = state;
    this.fieldCount = fieldCount;
    return undefined;
  }

  /** An empty line is no record. Returns the number of fields that are kept. */
  private endRecord(at: number, fieldCount: number): number {
    this.countLine(at);
    const isEmpty = at === this.recordStarts[this.count];
    if (!isEmpty) {
      this.recordEnds[this.count++] = at;
      this.firsts[this.count] = fieldCount;
    }
    this.recordStarts[this.count] = at + 1;
    this.lines[this.count] = this.line;
    return isEmpty ? fieldCount - 1 : fieldCount;
  }

  private countLine(at: number): void {
    const { bytes } = this.held;
    if (bytes[at] !== LF || (at > 0 ? bytes[at - 1] : this.previous) !== CR) this.line++;
  }

  /** Moves the unfinished record to the front. */
  private dropGiven(): void {
    const { held, count, fieldStarts, fieldEnds } = this;
    const start = this.recordStarts[count];
    const first = this.firsts[count];
    this.count = 0;
    this.lines[0] = this.lines[count];
    this.recordStarts[0] = 0;
    if (start === 0 || this.fault) return;
    this.previous = held.bytes[start - 1];
    held.bytes.copyWithin(0, start, held.length);
    held.length -= start;
    this.fieldCount -= first;
    for (let entry = 0; entry <= this.fieldCount; entry++) {
      fieldStarts[entry] = fieldStarts[entry + first] - start;
      fieldEnds[entry] = fieldEnds[entry + first] - start;
    }
  }

  /** Memory that is never written costs nothing, so there is room for a record at every byte. */
  private makeRoom(bytes: number): void {
    if (this.fieldCount + bytes >= this.fieldStarts.length) {
      this.fieldStarts = grown(this.fieldStarts, this.fieldCount + bytes + 1);
      this.fieldEnds = grown(this.fieldEnds, this.fieldCount + bytes + 1);
    }
    if (bytes < this.recordStarts.length) return;
    const [line] = this.lines;
    [this.recordStarts, this.recordEnds, this.firsts] = [0, 1, 2].map(() => new Int32Array(2 * bytes + 1));
    this.lines = new Float64Array(2 * bytes + 1);
    this.lines[0] = line;
  }

  private bad(problem: string): BadRecord {
    return new BadRecord(this.lines[this.count], problem);
  }

  private tooLong(): FnshError {
    if (this.line === this.lines[this.count]) return itemTooLong(`the record on line ${this.line}`);
    return this.bad(`has a quote that is not closed within the limit of ${MAX_ITEM_BYTES / 2 ** 20} MiB for one item`);
  }

  private textAfterQuote(): BadRecord {
    const below = this.line - this.lines[this.count];
    if (below === 0) return this.bad("has text after a closing quote (a quote within quotes is written twice)");
    const place = below === 1 ? "on the next line" : `${below} lines below`;
    return this.bad(`has a quote that is not closed properly: text follows the one ${place}`);
  }
}
