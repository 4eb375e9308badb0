import { parse } from "csv-parse/sync";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import { itemTooLong } from "../lines/rules.js";
import { isFilled, type Row } from "../rows.js";

const [NUL, LF, CR, QUOTE] = [0, 10, 13, 34];
const [FIELD_START, PLAIN, QUOTED, AFTER_QUOTE] = [0, 1, 2, 3];

interface Found {
  readonly text: ByteString;
  readonly line: number;
}

/**
 * Finds where records end, and has csv-parse take them apart. Its own stream looks ahead, so it would hold each
 * record back until the next one starts.
 */
export class CsvScanner {
  /** What stopped the scan. The rows before it have been returned. */
  fault: FnshError | undefined;
  private held: ByteString = "";
  private state = FIELD_START;
  private previous = 0;
  private line = 1;
  private recordLine = 1;

  constructor(
    readonly delimiter: ByteString,
    private readonly endsAtNul: boolean,
  ) {}

  /** The rows that this text completes, less the empty ones. */
  push(text: ByteString): Row[] {
    const found: Found[] = [];
    this.fault ??= this.scan(text, found);
    return rowsOf(found, this.delimiter);
  }

  end(): Row[] {
    if (this.state === QUOTED) this.fault ??= new FnshError(`line ${this.recordLine} has a quote that is never closed`);
    return this.push("\n");
  }

  private scan(text: ByteString, found: Found[]): FnshError | undefined {
    const delimiter = this.delimiter.charCodeAt(0);
    let { state, previous } = this;
    let start = 0;
    for (let at = 0; at < text.length; previous = text.charCodeAt(at++)) {
      const byte = text.charCodeAt(at);
      if (byte === NUL && (state === QUOTED || !this.endsAtNul)) {
        return new FnshError(`line ${this.line} holds a NUL byte, which no parameter can`);
      }
      if (byte === CR || byte === LF || byte === NUL) {
        if (byte !== LF || previous !== CR) this.line++;
        if (state === QUOTED) continue;
        const record = this.held + text.slice(start, at);
        if (record.length > MAX_ITEM_BYTES) return this.tooLong();
        if (record !== "") found.push({ text: record, line: this.recordLine });
        this.held = "";
        this.recordLine = this.line;
        start = at + 1;
        state = FIELD_START;
      } else if (state === QUOTED) state = byte === QUOTE ? AFTER_QUOTE : QUOTED;
      else if (byte === delimiter) state = FIELD_START;
      else if (byte === QUOTE) state = state === PLAIN ? PLAIN : QUOTED;
      else if (state === AFTER_QUOTE) return this.textAfterQuote();
      else state = PLAIN;
    }
    this.held += text.slice(start);
    this.state = state;
    this.previous = previous;
    return this.held.length > MAX_ITEM_BYTES ? this.tooLong() : undefined;
  }

  private tooLong(): FnshError {
    return itemTooLong(`the record on line ${this.recordLine}`);
  }

  private textAfterQuote(): FnshError {
    return new FnshError(
      this.line === this.recordLine
        ? `line ${this.line} has text after a closing quote; a quote within quotes is written twice`
        : `line ${this.recordLine} has a quote that is not closed properly: text follows the one on line ${this.line}`,
    );
  }
}

function rowsOf(found: readonly Found[], delimiter: ByteString): Row[] {
  const quoted = found.filter(({ text }) => text.includes('"')).map(({ text }) => text);
  const parsed: ByteString[][] = parse(Buffer.from(quoted.join("\n"), "latin1"), {
    delimiter,
    encoding: "latin1",
    record_delimiter: "\n",
    relax_column_count: true,
    // The scan has let through only quotes inside a plain field, as in: 5" disk.
    relax_quotes: true,
  });
  let next = 0;
  return found
    .map(({ text, line }) => ({ text, line, fields: text.includes('"') ? parsed[next++] : text.split(delimiter) }))
    .filter(({ fields }) => fields.some(isFilled));
}
