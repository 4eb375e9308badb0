import type { ByteString } from "../../base/bytes.js";
import { BACKSLASH, QUOTE } from "./parser.js";

/** What `decodeString` returns for a string that no parameter can hold. */
export const HAS_NUL = -1;
export const HAS_HALF_PAIR = -2;

const ESCAPED = new Uint8Array(128).map((_, byte) => byte);
for (const [letter, byte] of Object.entries({ b: 8, f: 12, n: 10, r: 13, t: 9 })) ESCAPED[letter.charCodeAt(0)] = byte;

/**
 * Writes the inside of a valid string to `target`, which needs no more room than that has, and returns where it ends.
 * Only the escapes are decoded, so that the other bytes stay as they are.
 */
export function decodeString(source: Buffer, start: number, end: number, target: Buffer, from: number): number {
  let to = from;
  for (let at = start; at < end; at++) {
    const byte = source[at];
    if (byte !== BACKSLASH) target[to++] = byte;
    else if (source[++at] !== 0x75) target[to++] = ESCAPED[source[at]];
    else {
      let code = hexAt(source, at + 1);
      at += 4;
      if (code === 0) return HAS_NUL;
      if (code >> 11 === 0xd800 >> 11) {
        const low = at + 6 < end && source[at + 1] === BACKSLASH && source[at + 2] === 0x75 ? hexAt(source, at + 3) : 0;
        if (code >= 0xdc00 || low >> 10 !== 0xdc00 >> 10) return HAS_HALF_PAIR;
        code = 0x10000 + ((code & 0x3ff) << 10) + (low & 0x3ff);
        at += 6;
      }
      to = putUtf8(code, target, to);
    }
  }
  return to;
}

/** Copies valid JSON less the white space between its tokens, in place if need be, and returns where the copy ends. */
export function compact(source: Buffer, start: number, end: number, target: Buffer, from: number): number {
  let to = from;
  let isInString = false;
  for (let at = start; at < end; at++) {
    const byte = source[at];
    if (byte <= 32 && !isInString) continue;
    target[to++] = byte;
    if (byte === BACKSLASH) target[to++] = source[++at];
    else if (byte === QUOTE) isInString = !isInString;
  }
  return to;
}

/** A key's text. One that cannot be decoded matches no name, and stays as it was written. */
export function keyAt(source: Buffer, start: number, end: number): ByteString {
  const target = Buffer.allocUnsafe(end - start);
  const length = decodeString(source, start, end, target, 0);
  return length < 0 ? source.toString("latin1", start, end) : target.toString("latin1", 0, length);
}

function hexAt(source: Buffer, start: number): number {
  let code = 0;
  for (let at = start; at < start + 4; at++) code = (code << 4) | ((source[at] & 15) + (source[at] >> 6) * 9);
  return code;
}

function putUtf8(code: number, target: Buffer, from: number): number {
  const following = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  target[from] = following === 0 ? code : (0xff80 >> following) | (code >> (6 * following));
  for (let place = 1; place <= following; place++)
    target[from + place] = 0x80 | ((code >> (6 * (following - place))) & 0x3f);
  return from + following + 1;
}
