import type { ByteString } from "../../base/bytes.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import { type OnRecord, refuseRecord } from "../bad-records.js";
import type { Cursor } from "../lines/rules.js";
import { MAX_HEAD_ROWS } from "../table/header.js";
import { areFilled, isComment, type Row, rowAt, type Table } from "../table/table.js";
import { bestTrial, DELIMITERS, headerIn } from "./delimiter.js";
import { Recovery } from "./recovery.js";
import { CsvScanner } from "./scanner.js";

export interface CsvOptions {
  /** The columns that the header should have. Without this, there is no header. */
  readonly names?: readonly string[];
  readonly endsAtNul: boolean;
  readonly onBad?: OnRecord;
  readonly onDelimiter?: (delimiter: ByteString) => void;
  readonly onCursor?: (cursor: Cursor) => void;
}

/** Excel's way to state the delimiter, on the first line. */
const SEP_LINE = /^"?sep=([^"\r\n])"?\1*$/i;
const MAX_SEP_LINE = 1024;
/** The trials read no more than they need. */
const TRIAL_BYTES = 4096;

/** The records of CSV text. The first ones are read with every delimiter, until it is clear which one is meant. */
export async function* readCsv(
  chunks: AsyncIterable<Buffer> | Iterable<Buffer>,
  options: CsvOptions,
): AsyncGenerator<Table> {
  const head = new Head(options);
  let reader: Recovery | undefined;
  function* scan(chunk: Buffer, isLast: boolean): Generator<Table> {
    const rest = reader ? chunk : head.add(chunk, isLast);
    if (!rest) return;
    if (!reader) {
      const scanner = new CsvScanner(head.delimiter, options.endsAtNul);
      reader = new Recovery(scanner, options.onBad ?? refuseRecord);
      options.onDelimiter?.(head.delimiter);
      options.onCursor?.(scanner);
    }
    yield* reader.read(rest, isLast);
  }
  for await (const chunk of chunks) yield* scan(chunk, false);
  yield* scan(Buffer.alloc(0), true);
}

/** The start of the text, held until it shows its delimiter. */
class Head {
  delimiter: ByteString = "";
  private readonly held = new GrowingBuffer();
  private readonly trials: { delimiter: ByteString; scanner: CsvScanner; rows: Row[] }[];
  private tried = 0;

  constructor(private readonly options: CsvOptions) {
    this.trials = DELIMITERS.map((delimiter) => ({
      delimiter,
      scanner: new CsvScanner(delimiter, options.endsAtNul),
      rows: [],
    }));
  }

  /** Once the delimiter is known, returns all the text so far. */
  add(chunk: Buffer, isLast: boolean): Buffer | undefined {
    this.held.append(chunk, 0, chunk.length);
    const text = this.held.bytes.subarray(0, this.held.length);
    const [firstLine, next] = text.toString("latin1", 0, MAX_SEP_LINE).split(/[\r\n]/, 2);
    const mayGoOn = next === undefined && !isLast && text.length < MAX_SEP_LINE;
    if (mayGoOn && "sep=".startsWith(firstLine.replace(/^"/, "").slice(0, 4).toLowerCase())) return undefined;
    this.delimiter = SEP_LINE.exec(firstLine)?.[1] ?? "";
    if (this.delimiter) return text.subarray(firstLine.length);
    for (; this.tried < text.length && !this.haveEnough(); this.tried = Math.min(text.length, this.tried + TRIAL_BYTES))
      this.gather((scanner) => scanner.push(text.subarray(this.tried, this.tried + TRIAL_BYTES)));
    if (isLast && !this.haveEnough()) this.gather((scanner) => scanner.end());
    if (!isLast && !this.canDecide()) return undefined;
    this.delimiter = this.choose();
    return text;
  }

  /** A stray quote stops only the right delimiter, so that one may have no rows to show. */
  private choose(): ByteString {
    const best = bestTrial(this.trials, this.options.names ?? []);
    const mayBeStopped = this.options.onBad && best.rows.every(({ fields }) => fields.length === 1);
    return ((mayBeStopped && this.trials.find(({ rows }) => rows.length === 0)) || best).delimiter;
  }

  private gather(step: (scanner: CsvScanner) => Table): void {
    for (const { scanner, rows } of this.trials) {
      const table = step(scanner);
      for (let position = 0; position < table.records.count && rows.length <= MAX_HEAD_ROWS; position++) {
        if (!areFilled(table, table.firsts[position], table.firsts[position + 1])) continue;
        const row = rowAt(table, position);
        if (!(this.options.names && isComment(table, position) && /^#[#\s]/.test(row.text))) rows.push(row);
      }
    }
  }

  private haveEnough(): boolean {
    return this.trials.every(({ scanner, rows }) => scanner.fault || rows.length > MAX_HEAD_ROWS);
  }

  /** The rows at hand must do as soon as one of them is an item, for the next may be long in coming. */
  private canDecide(): boolean {
    const { names } = this.options;
    const alive = this.trials.filter(({ scanner }) => !scanner.fault);
    if (alive.length === 0 || alive.some(({ rows }) => rows.length >= MAX_HEAD_ROWS)) return true;
    if (names?.length) return this.trials.some(({ rows }) => ![undefined, rows.at(-1)].includes(headerIn(rows, names)));
    return alive.every(({ rows }) => rows.length > (names ? 1 : 0));
  }
}
