import { isAscii } from "node:buffer";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { ItemBlock } from "../../base/item-block.js";
import { MAX_ITEM_BYTES, MAX_NESTING } from "../../base/limits.js";
import { SKIP_ADVICE } from "../bad-records.js";
import { itemTooLong } from "../lines/rules.js";
import { RecordBuilder } from "../record-builder.js";
import { COLON, COMMA, JsonParser, OPEN_ARRAY, OPEN_OBJECT, QUOTE, TO_CLOSING, TOO_DEEP } from "./parser.js";
import { type Container, PathSearch, type Role } from "./path.js";
import { Picker, type Picking } from "./picker.js";
import { Skimmer } from "./skimmer.js";
import { compact, keyAt } from "./strings.js";

export interface JsonOptions extends Picking {
  /** Where the array of records is, such as `data.repos`. */
  readonly path?: ByteString;
  /** The records' own text will be printed, and so must be put on one line. */
  readonly needsText: boolean;
}

/** A value that is still unfinished at this length is not parsed again until its end has come. */
const LONG_VALUE_BYTES = 16 * 1024;
const UNFINISHED = -1;

class MalformedJson extends FnshError {}

/** The records of JSON in any layout. Only one need be in memory. At a fault, those before it come first. */
export async function* readJson(chunks: AsyncIterable<Buffer>, options: JsonOptions): AsyncGenerator<ItemBlock> {
  const reader = new StreamReader(options);
  for await (const chunk of chunks) yield* reader.push(chunk, false);
  yield* reader.push(Buffer.alloc(0), true);
}

/** Walks token by token through all that holds the records, and gives each record to the parser whole. */
class StreamReader {
  private readonly held = new GrowingBuffer();
  private readonly parser = new JsonParser();
  private readonly builder = new RecordBuilder();
  private readonly picker: Picker;
  private readonly search: PathSearch;
  private readonly open: Container[] = [];
  private expected: "value" | "first" | "key" | "colon" | "next" = "value";
  /** What the next value is to us. */
  private role: Role;
  private skimmer: Skimmer | undefined;
  private at = 0;
  private isLast = false;
  private readonly picksKeys: boolean;
  private hasPages = true;
  private isInBadRecord = false;

  constructor(private readonly options: JsonOptions) {
    this.picker = new Picker(options, this.builder);
    this.search = new PathSearch(options.path);
    this.role = this.search.top;
    this.picksKeys = options.names.some((name) => name !== "_");
  }

  *push(chunk: Buffer, isLast: boolean): Generator<ItemBlock> {
    const { held, parser } = this;
    parser.lineStart += this.continuationsBefore(this.at);
    if (this.at > 0) held.bytes.copyWithin(0, this.at, held.length);
    held.length -= this.at;
    parser.lineStart -= this.at;
    this.at = 0;
    held.append(chunk, 0, chunk.length);
    held.appendByte(0);
    held.length--;
    this.isLast = isLast;
    if (this.skimmer && !isLast && held.length <= MAX_ITEM_BYTES && !this.skimmer.findsEnd(held.bytes, held.length))
      return;
    this.skimmer = undefined;
    try {
      while (this.step());
      if (isLast && this.open.length > 0) throw this.malformed(held.length);
      if (isLast) this.search.end();
    } finally {
      yield* this.builder.take(held.bytes);
    }
  }

  /** Takes one token or one record, and says whether there may be more. */
  private step(): boolean {
    if (this.isInBadRecord) return this.passBadRecord();
    const { bytes, length } = this.held;
    const at = this.parser.skipSpace(bytes, this.at);
    this.at = at;
    if (at === length) return false;
    const container = this.open.at(-1);
    const { expected } = this;
    if (expected === "value" || !container) return this.takeValue(bytes, at);
    if (expected === "key") return this.takeKey(bytes, at, container);
    if (bytes[at] === container.opening + TO_CLOSING && expected !== "colon") {
      this.search.close(container, this.parser.line);
      this.open.pop();
      return this.endValue(at + 1);
    }
    if (expected !== "first" && bytes[this.at++] !== (expected === "colon" ? COLON : COMMA)) throw this.malformed(at);
    this.expected = container.opening === OPEN_OBJECT && expected !== "colon" ? "key" : "value";
    if (container.opening === OPEN_ARRAY) this.role = container.roleInside;
    return true;
  }

  private takeKey(bytes: Buffer, start: number, container: Container): boolean {
    if (bytes[start] !== QUOTE) throw this.malformed(start);
    const end = this.parse(bytes, start);
    if (end === UNFINISHED) return false;
    this.role = this.search.roleUnder(container, () => keyAt(bytes, start + 1, end - 1));
    this.expected = "colon";
    this.at = end;
    return true;
  }

  private takeValue(bytes: Buffer, start: number): boolean {
    const first = bytes[start];
    const { line } = this.parser;
    const role = this.role === "record" && first === OPEN_ARRAY ? this.roleOfInnerArray(bytes, start) : this.role;
    if (role === undefined) return false;
    const container = role === "record" ? undefined : this.search.enter(role, first);
    if (container) {
      if (this.open.push(container) > MAX_NESTING) throw this.tooDeep(start);
      this.expected = "first";
      this.at = start + 1;
      return true;
    }
    const end = this.open.length === 0 && role === "either" ? this.parseAlone(bytes, start) : this.parse(bytes, start);
    if (end === UNFINISHED) return this.isInBadRecord;
    if (!this.search.isRecord(this.role, first, line)) return this.endValue(end);
    const isLaidOut = this.parser.line > line;
    this.picker.pickInStream(this.parser, bytes, start, end, isLaidOut);
    const textEnd = isLaidOut && this.options.needsText ? compact(bytes, start, end, bytes, start) : end;
    this.picker.endItem(start, textEnd, line);
    return this.endValue(end);
  }

  /**
   * Names pick keys, so an array of objects where a record should be is a page of records. An empty one is a page too,
   * except among arrays that are records. Gives nothing if more must be read to tell.
   */
  private roleOfInnerArray(bytes: Buffer, start: number): Role | undefined {
    if (!this.picksKeys) return "record";
    const limit = Math.min(this.held.length, start + LONG_VALUE_BYTES);
    let at = start;
    while (at < limit && (bytes[at] === OPEN_ARRAY || bytes[at] <= 32)) at++;
    if (at === this.held.length && at < start + LONG_VALUE_BYTES && !this.isLast) return undefined;
    const inside = at < limit ? bytes[at] : undefined;
    if (inside !== OPEN_ARRAY + TO_CLOSING) this.hasPages = inside === OPEN_OBJECT;
    return this.hasPages ? "list" : "record";
  }

  /** For a record that is in no array. If it is malformed, the next one can still be found. */
  private parseAlone(bytes: Buffer, start: number): number {
    const { line, lineStart } = this.parser;
    try {
      return this.parse(bytes, start);
    } catch (error) {
      if (!(error instanceof MalformedJson)) throw error;
      if (!this.options.onBad) throw new FnshError(`${error.message}; ${SKIP_ADVICE}`);
      this.options.onBad(line, "is not valid JSON");
      Object.assign(this.parser, { line, lineStart });
      this.isInBadRecord = true;
      return UNFINISHED;
    }
  }

  /** Goes to the next line that starts with a brace, since those within a record are indented. Says whether it has come. */
  private passBadRecord(): boolean {
    const { parser } = this;
    const bytes = this.held.bytes.subarray(0, this.held.length);
    for (let end = bytes.indexOf(10, this.at); end >= 0; end = bytes.indexOf(10, this.at)) {
      this.at = end;
      if (end + 1 === bytes.length) return false;
      parser.line++;
      parser.lineStart = ++this.at;
      this.isInBadRecord = bytes[this.at] !== OPEN_OBJECT;
      if (!this.isInBadRecord) return true;
    }
    this.at = bytes.length;
    return false;
  }

  private endValue(end: number): true {
    this.at = end;
    this.expected = this.open.length > 0 ? "next" : "value";
    if (this.open.length === 0) this.role = this.search.top;
    return true;
  }

  private parse(bytes: Buffer, start: number): number {
    const { parser } = this;
    const { line, lineStart } = parser;
    const { length } = this.held;
    const end = parser.parse(bytes, start, MAX_NESTING - this.open.length);
    const reached = end < 0 ? parser.stoppedAt : end;
    if (reached - start > MAX_ITEM_BYTES) throw itemTooLong(`the value on line ${line}`);
    // More digits may follow a number.
    const mayGoOn = !this.isLast && reached === length && (end < 0 || (bytes[start] !== QUOTE && bytes[start] <= 0x39));
    if (end >= 0 && !mayGoOn) return end;
    if (!mayGoOn) throw end === TOO_DEEP ? this.tooDeep(reached) : this.malformed(reached);
    Object.assign(parser, { line, lineStart });
    if (length - start > LONG_VALUE_BYTES) this.skimmer = new Skimmer();
    return UNFINISHED;
  }

  private malformed(at: number): FnshError {
    const { bytes, length } = this.held;
    const [rest] = bytes.toString("latin1", at, Math.min(length, at + 20)).split(/(?<=.)[\r\n]/s);
    const cause = at < length ? `unexpected ${show(rest)}` : "it ends too soon";
    const advice = this.options.onBad
      ? "; --skip-bad cannot tell where the next record of a broken document starts"
      : "";
    return new MalformedJson(`the JSON is malformed at ${this.placeOf(at)}: ${cause}${advice}`);
  }

  private tooDeep(at: number): FnshError {
    return new MalformedJson(`the JSON at ${this.placeOf(at)} is nested deeper than the limit of ${MAX_NESTING}`);
  }

  private placeOf(at: number): string {
    return `line ${this.parser.line}, column ${at - this.parser.lineStart - this.continuationsBefore(at) + 1}`;
  }

  /** The bytes of the current line that start no character, and so no column. */
  private continuationsBefore(end: number): number {
    const line = this.held.bytes.subarray(Math.max(0, this.parser.lineStart), end);
    let count = 0;
    if (!isAscii(line)) for (let at = 0; at < line.length; at++) count += Number((line[at] & 0xc0) === 0x80);
    return count;
  }
}
