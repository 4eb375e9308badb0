import { show } from "../../argv/visible.js";
import { toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import type { RecordBuilder } from "../record-builder.js";
import { BACKSLASH, type JsonParser, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from "./parser.js";
import { decodeString, HAS_NUL, keyAt } from "./strings.js";

/** A key such as "file-size" cannot be a parameter's name, so each byte that a name cannot have counts as `_`. */
const AS_IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) => (/\w/.test(String.fromCharCode(byte)) ? byte : 0x5f));
const NONE = -1;

/** Makes the parameters of a record that has just been parsed. */
export class Picker {
  private readonly wanted: readonly Buffer[];

  constructor(
    private readonly names: readonly string[],
    /** For each name, whether some record has had it. */
    private readonly found: boolean[],
    private readonly builder: RecordBuilder,
    /** For a message: "line 3". */
    private readonly describePlace: () => string,
  ) {
    this.wanted = names.map(toBuffer);
  }

  /** An array gives its elements, and an object the values that the names pick. With no names, it is its own parameter. */
  pick(parsed: JsonParser, bytes: Buffer, start: number, end: number, text: { start: number; end: number }): void {
    const { builder, wanted } = this;
    const { members, memberCount } = parsed;
    if (bytes[start] === OPEN_ARRAY) {
      builder.reserve(memberCount, end - start);
      for (let place = 0; place < 4 * memberCount; place += 4)
        this.addValue(bytes, members[place + 2], members[place + 3]);
    } else if (wanted.length === 0) {
      builder.reserve(1, text.end - text.start);
      builder.add(bytes, text.start, text.end);
    } else if (bytes[start] === OPEN_OBJECT) {
      for (let name = 0; name < wanted.length; name++) {
        const place = findMember(wanted[name], parsed, bytes);
        if (place !== NONE) this.found[name] = true;
        builder.reserve(1, place === NONE ? 0 : members[place + 3] - members[place + 2]);
        if (place === NONE) builder.endParameter(builder.length);
        else this.addValue(bytes, members[place + 2], members[place + 3]);
      }
    } else {
      const shown = show(bytes.toString("latin1", text.start, text.end));
      throw new FnshError(`${this.describePlace()} is not a JSON object, so it has no "${this.names[0]}": ${shown}`);
    }
  }

  /** A string is decoded, `null` is empty, and all else stays as it was written. */
  private addValue(bytes: Buffer, start: number, end: number): void {
    const { builder } = this;
    if (bytes[start] !== QUOTE) {
      builder.add(bytes, start, bytes[start] === 0x6e ? start : end);
      return;
    }
    const written = decodeString(bytes, start + 1, end - 1, builder.bytes, builder.length);
    if (written >= 0) {
      builder.endParameter(written);
      return;
    }
    const what = written === HAS_NUL ? "a NUL" : "half of a surrogate pair";
    throw new FnshError(`${this.describePlace()} has ${what} in a string, which no parameter can hold`);
  }
}

/** The place in `members` of the last key that is this name, or else of the last that is spelled like it. */
function findMember(name: Buffer, { members, memberCount }: JsonParser, bytes: Buffer): number {
  let alike = NONE;
  for (let place = 4 * memberCount - 4; place >= 0; place -= 4) {
    const likeness = compareKey(name, bytes, members[place], members[place + 1]);
    if (likeness === SAME) return place;
    if (likeness === ALIKE && alike === NONE) alike = place;
  }
  return alike;
}

const DIFFERENT = 0;
const ALIKE = 1;
const SAME = 2;

function compareKey(name: Buffer, bytes: Buffer, start: number, end: number, isDecoded = false): number {
  if (end - start < name.length) return DIFFERENT;
  let likeness = SAME;
  for (let offset = 0; offset < name.length; offset++) {
    const byte = bytes[start + offset];
    if (byte === name[offset]) continue;
    if (byte === BACKSLASH && !isDecoded) {
      const key = toBuffer(keyAt(bytes, start, end));
      return compareKey(name, key, 0, key.length, true);
    }
    if (AS_IN_NAME[byte] !== name[offset]) return DIFFERENT;
    likeness = ALIKE;
  }
  return end - start === name.length ? likeness : DIFFERENT;
}
