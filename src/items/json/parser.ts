import { grown } from "../../base/growing-buffer.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";

/** What `parse` returns for text that is not JSON. */
export const MALFORMED = -1;
export const TOO_DEEP = -2;

export const QUOTE = 34;
export const BACKSLASH = 92;
export const OPEN_ARRAY = 91;
export const OPEN_OBJECT = 123;
export const COMMA = 44;
export const COLON = 58;
/** From an opening bracket to its closing one. */
export const TO_CLOSING = 2;

const tableOf = (matches: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, byte) => Number(matches.test(String.fromCharCode(byte))));
const IS_PLAIN = tableOf(/[^"\\\0-\x1f]/);
const IS_SIMPLE_ESCAPE = tableOf(/["\\/bfnrt]/);
const IS_HEX = tableOf(/[\da-f]/i);
const WORDS = ["true", "false", "null"].map((word) => Buffer.from(word));

/**
 * Checks one JSON value in place, and notes where its own members are. It never looks for the end of the bytes: a NUL,
 * which JSON has nowhere, must stand there. It builds no values, which would lose the digits of long numbers.
 */
export class JsonParser {
  /** Where a parse that failed had got to. */
  stoppedAt = 0;
  /** Of the last white space that it has passed. */
  line = 1;
  lineStart = 0;
  memberCount = 0;
  /** Four numbers for each member: the bounds of its key within the quotes, if it has one, and of its value. */
  members: Int32Array = new Int32Array(64);
  /** Unless it is 0, all objects that are parsed with the same number have the same keys in the same places. */
  shape = 0;
  private closers: Int32Array = new Int32Array(64);

  /** The value starts at `start`. Returns its end. */
  parse(bytes: Buffer, start: number, maxDepth: number = MAX_ITEM_BYTES): number {
    let at = start;
    let depth = 0;
    this.memberCount = this.shape = 0;
    for (;;) {
      if (depth > 0) at = this.beginMember(bytes, at, depth);
      if (at < 0) return at;
      const first = bytes[at];
      if (first === OPEN_OBJECT || first === OPEN_ARRAY) {
        if (depth === maxDepth) return this.stop(at, TOO_DEEP);
        at = this.skipSpace(bytes, at + 1);
        if (bytes[at] !== first + TO_CLOSING) {
          if (++depth === this.closers.length) this.closers = grown(this.closers, depth);
          this.closers[depth] = first + TO_CLOSING;
          continue;
        }
        at++;
      } else {
        at = first === QUOTE ? this.skipString(bytes, at + 1) : this.skipWord(bytes, at);
        if (at < 0) return at;
      }
      // A value has ended, and perhaps those that it was the last of.
      for (; ; at++, depth--) {
        if (depth === 0) return at;
        if (depth === 1) this.members[4 * this.memberCount++ + 3] = at;
        at = this.skipSpace(bytes, at);
        if (bytes[at] !== this.closers[depth]) break;
      }
      if (bytes[at] !== COMMA) return this.stop(at);
      at = this.skipSpace(bytes, at + 1);
    }
  }

  /** The same, at less cost for a value that has no members. */
  skipValue(bytes: Buffer, start: number): number {
    const first = bytes[start];
    if (first === QUOTE) return this.skipString(bytes, start + 1);
    return first === OPEN_OBJECT || first === OPEN_ARRAY ? this.parse(bytes, start) : this.skipWord(bytes, start);
  }

  skipSpace(bytes: Buffer, from: number): number {
    let at = from;
    for (let byte = bytes[at]; byte <= 32; byte = bytes[++at]) {
      if (byte === 10) {
        this.line++;
        this.lineStart = at + 1;
      } else if (byte !== 32 && byte !== 9 && byte !== 13) break;
    }
    return at;
  }

  /** Passes a member's key, in an object. Returns where its value starts. */
  private beginMember(bytes: Buffer, start: number, depth: number): number {
    let at = start;
    let keyEnd = start;
    if (this.closers[depth] === OPEN_OBJECT + TO_CLOSING) {
      keyEnd = bytes[at] === QUOTE ? this.skipString(bytes, at + 1) : this.stop(at);
      if (keyEnd < 0) return keyEnd;
      at = this.skipSpace(bytes, keyEnd);
      if (bytes[at] !== COLON) return this.stop(at);
      at = this.skipSpace(bytes, at + 1);
    }
    if (depth === 1) {
      const place = 4 * this.memberCount;
      if (place === this.members.length) this.members = grown(this.members, place);
      this.members[place] = start + 1;
      this.members[place + 1] = keyEnd - 1;
      this.members[place + 2] = at;
    }
    return at;
  }

  private skipString(bytes: Buffer, from: number): number {
    for (let at = from; ; at++) {
      while (IS_PLAIN[bytes[at]] === 1) at++;
      if (bytes[at] === QUOTE) return at + 1;
      if (bytes[at] !== BACKSLASH) return this.stop(at);
      if (IS_SIMPLE_ESCAPE[bytes[++at]] === 1) continue;
      if (bytes[at] !== 0x75) return this.stop(at);
      for (let digit = 0; digit < 4; digit++) if (IS_HEX[bytes[++at]] !== 1) return this.stop(at);
    }
  }

  /** A number, `true`, `false` or `null`. */
  private skipWord(bytes: Buffer, start: number): number {
    let at = start;
    if (bytes[at] > 0x39) {
      const word = WORDS[bytes[at] === 0x74 ? 0 : bytes[at] === 0x66 ? 1 : 2];
      for (let offset = 0; offset < word.length; offset++, at++) if (bytes[at] !== word[offset]) return this.stop(at);
      return at;
    }
    if (bytes[at] === 0x2d) at++;
    at = bytes[at] === 0x30 ? at + 1 : this.skipDigits(bytes, at);
    if (at >= 0 && bytes[at] === 0x2e) at = this.skipDigits(bytes, at + 1);
    if (at < 0 || (bytes[at] | 0x20) !== 0x65) return at;
    return this.skipDigits(bytes, bytes[at + 1] === 0x2b || bytes[at + 1] === 0x2d ? at + 2 : at + 1);
  }

  private skipDigits(bytes: Buffer, start: number): number {
    let at = start;
    while (bytes[at] >= 0x30 && bytes[at] <= 0x39) at++;
    return at > start ? at : this.stop(at);
  }

  private stop(at: number, reason: number = MALFORMED): number {
    this.stoppedAt = at;
    return reason;
  }
}
