import { readSync } from "node:fs";
import { describeError, FnshError } from "../../base/errors.js";
import { QUOTE } from "../../items/table/table.js";

const CHUNK_BYTES = 256 * 1024;
/** How far a record's start is looked for. */
const SEARCH_BYTES = 32 * 1024;
const SEPARATORS = Buffer.from(",;\t\r\n");

/** The bytes `start .. end` of a regular file, which all threads read through one descriptor. */
export interface Layout {
  readonly descriptor: number;
  /** What an error calls it. */
  readonly name: string;
  readonly start: number;
  readonly end: number;
  readonly rangeBytes: number;
  readonly terminator: number;
  /** As in CSV, where a terminator within quotes ends no record. */
  readonly hasQuotes: boolean;
}

export interface Range {
  readonly start: number;
  readonly end: number;
}

/** Cuts a file into ranges. Each probably starts at a record, and only a reader that comes from the one before can be sure. */
export class Ranges {
  readonly count: number;
  private readonly buffer = Buffer.allocUnsafeSlow(CHUNK_BYTES);

  constructor(readonly layout: Layout) {
    this.count = Math.ceil((layout.end - layout.start) / layout.rangeBytes);
  }

  startOf(number: number): number {
    const { start, rangeBytes } = this.layout;
    if (number === 0) return start;
    const cut = start + number * rangeBytes;
    return cut + this.firstRecordIn(this.read(cut, Math.min(SEARCH_BYTES, rangeBytes)));
  }

  /** Each chunk overwrites the last. */
  *chunksOf({ start, end }: Range): Generator<Buffer> {
    for (let at = start; at < end; ) {
      const chunk = this.read(at, Math.min(CHUNK_BYTES, end - at));
      if (chunk.length === 0) return;
      at += chunk.length;
      yield chunk;
    }
  }

  private read(position: number, length: number): Buffer {
    const { descriptor, name } = this.layout;
    try {
      return this.buffer.subarray(0, readSync(descriptor, this.buffer, 0, length, position));
    } catch (error) {
      throw new FnshError(`cannot read ${name}: ${describeError(error)}`);
    }
  }

  private firstRecordIn(bytes: Buffer): number {
    const { terminator, hasQuotes } = this.layout;
    const closing = hasQuotes ? findClosingQuote(bytes) : -1;
    let isQuoted = false;
    for (let at = closing + 1; closing >= 0 && at < bytes.length; at++) {
      if (bytes[at] === QUOTE) isQuoted = !isQuoted;
      else if (bytes[at] === terminator && !isQuoted) return at + 1;
    }
    return bytes.indexOf(terminator) + 1;
  }
}

/** One between text and a separator neither opens a field nor is half of a doubled quote. */
function findClosingQuote(bytes: Buffer): number {
  let at = bytes.indexOf(QUOTE, 1);
  while (at >= 0 && !(SEPARATORS.includes(bytes[at + 1] ?? QUOTE) && isText(bytes[at - 1])))
    at = bytes.indexOf(QUOTE, at + 1);
  return at;
}

function isText(byte: number): boolean {
  return byte !== QUOTE && !SEPARATORS.includes(byte);
}
