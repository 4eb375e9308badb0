import { show } from "../../argv/visible.js";
import { type OnRecord, refuseRecord } from "../bad-records.js";
import type { RecordBuilder } from "../record-builder.js";
import { KeyFinder } from "./keys.js";
import { type JsonParser, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "./parser.js";
import { compact, decodeString, HAS_NUL } from "./strings.js";

export interface Picking {
  readonly names: readonly string[];
  /** The first names may be of other lambdas than the main one. For each of those, its place among that lambda's. */
  readonly leading?: readonly number[];
  /** For each name, the reader notes whether some record has had it. */
  readonly found: boolean[];
  readonly onBad?: OnRecord;
}

/** Makes the parameters of a record that has just been parsed: an array's elements, or the values that the names pick. */
export class Picker {
  private readonly finders: readonly KeyFinder[];
  private readonly leading: readonly number[];
  private problem: string | undefined;

  constructor(
    private readonly picking: Picking,
    private readonly builder: RecordBuilder,
  ) {
    this.finders = picking.names.map((name) => new KeyFinder(name));
    this.leading = picking.leading ?? [];
  }

  /** With no names to pick, the whole line is its own parameter. */
  pickInLine(parsed: JsonParser, bytes: Buffer, start: number, lineStart: number, lineEnd: number): void {
    if (this.pickMembers(parsed, bytes, start, false)) return;
    const [name] = this.picking.names;
    if (name !== undefined && bytes[start] !== OPEN_OBJECT) {
      const shown = show(bytes.toString("latin1", lineStart, lineEnd));
      this.problem = `is not a JSON object, so it has no "${name}": ${shown}`;
      return;
    }
    this.builder.reserve(1, lineEnd - lineStart);
    this.builder.add(bytes, lineStart, lineEnd);
  }

  /** With nothing to pick, the value is its own parameter. */
  pickInStream(parsed: JsonParser, bytes: Buffer, start: number, end: number, isLaidOut: boolean): void {
    if (this.pickMembers(parsed, bytes, start, isLaidOut)) return;
    if (bytes[start] !== OPEN_OBJECT)
      for (const place of this.leading) this.addValue(bytes, start, place === 0 ? end : start, isLaidOut);
    this.addValue(bytes, start, end, isLaidOut);
  }

  /** Makes an item of what was picked, unless that showed the record to be bad. */
  endItem(start: number, end: number, line: number): void {
    const { problem } = this;
    if (problem === undefined) {
      this.builder.endItem(start, end);
      return;
    }
    this.problem = undefined;
    this.builder.dropItem();
    (this.picking.onBad ?? refuseRecord)(line, problem);
  }

  /** Returns whether the main lambda has got its parameters. */
  private pickMembers(parsed: JsonParser, bytes: Buffer, start: number, isLaidOut: boolean): boolean {
    const { finders } = this;
    if (bytes[start] === OPEN_ARRAY) {
      const { members, memberCount } = parsed;
      this.builder.reserve(0, 0);
      for (const place of this.leading) {
        if (place < memberCount) this.addValue(bytes, members[4 * place + 2], members[4 * place + 3], isLaidOut);
        else this.addValue(bytes, start, start, isLaidOut);
      }
      for (let place = 0; place < 4 * memberCount; place += 4)
        this.addValue(bytes, members[place + 2], members[place + 3], isLaidOut);
      return true;
    }
    if (bytes[start] !== OPEN_OBJECT || finders.length === 0) return false;
    for (let name = 0; name < finders.length; name++) {
      const finder = finders[name];
      const isFound = finder.find(parsed, bytes);
      if (isFound) this.picking.found[name] = true;
      this.addValue(bytes, finder.start, isFound ? finder.end : finder.start, isLaidOut);
    }
    return finders.length > this.leading.length;
  }

  /** A string is decoded, `null` is empty, and all else stays as it was written, but on one line. */
  private addValue(bytes: Buffer, start: number, end: number, isLaidOut: boolean): void {
    const { builder } = this;
    builder.reserve(1, end - start);
    let written = builder.length;
    if (start < end && bytes[start] === QUOTE)
      written = decodeString(bytes, start + 1, end - 1, builder.bytes, written);
    else if (start < end && bytes[start] !== 0x6e) {
      if (!isLaidOut) {
        builder.add(bytes, start, end);
        return;
      }
      written = compact(bytes, start, end, builder.bytes, written);
    }
    if (written < 0) {
      const what = written === HAS_NUL ? "a NUL" : "half of a surrogate pair";
      this.problem ??= `has ${what} in a string, which no parameter can hold`;
    } else builder.endParameter(written);
  }
}
