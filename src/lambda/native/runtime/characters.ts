import { bailOut, type Machine } from "./machine.js";
import { flipCase, pad, slice } from "./text.js";
import { caseOf } from "./unicode.js";

// Text as characters of UTF-8. The shells differ on broken UTF-8, so that bails out.

/** The code point that starts at a byte beyond ASCII. Its end is left in the machine. */
export function decode(m: Machine, at: number, end: number): number {
  const { bytes } = m;
  const lead = bytes[at];
  const length = lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
  if (lead < 0xc2 || lead > 0xf4 || at + length > end) bailOut();
  let code = lead & (0x7f >> length);
  for (let next = at + 1; next < at + length; next++) {
    if (!continues(m, next)) bailOut();
    code = (code << 6) | (bytes[next] & 0x3f);
  }
  // Overlong forms, surrogates, and what lies past Unicode.
  if (length === 3 ? code < 0x800 || code >> 11 === 0x1b : length === 4 && (code < 0x10000 || code > 0x10ffff))
    bailOut();
  m.end = at + length;
  return code;
}

/** This byte is not the first of its character. */
export function continues({ bytes }: Machine, at: number): boolean {
  return (bytes[at] & 0xc0) === 0x80;
}

export function countCharacters(m: Machine, start: number, end: number): number {
  let count = end - start;
  if (m.isKnownAscii(start, end)) return count;
  for (let at = skipAscii(m, start, end); at < end; at = skipAscii(m, m.end, end)) {
    decode(m, at, end);
    count -= m.end - at - 1;
  }
  return count;
}

/** Characters are bytes, whatever the locale. */
export function requireAscii(m: Machine, start: number, end: number): void {
  if (!m.isKnownAscii(start, end) && skipAscii(m, start, end) < end) bailOut();
}

export function requireUtf8(m: Machine, start: number, end: number): void {
  if (!m.isKnownAscii(start, end)) countCharacters(m, start, end);
}

export function sliceCharacters(m: Machine, start: number, end: number, offset: number, length = end - start): number {
  const count = countCharacters(m, start, end);
  if (count === end - start) return slice(m, start, end, offset, length);
  const skipped = slice(m, 0, count, offset, length);
  const from = skipCharacters(m, start, end, skipped);
  m.end = skipCharacters(m, from, end, m.end - skipped);
  return from;
}

export function padCharacters(m: Machine, since: number, width: number, filler: number): void {
  const surplus = m.at - since - countCharacters(m, since, m.at);
  pad(m, since, width + Math.sign(width) * surplus, filler);
}

/** Like `flipCase`, for all letters. */
export function flipCharacterCase(m: Machine, since: number, letterA: number): void {
  if (flipCase(m, since, letterA)) return;
  const { bytes, at: end } = m;
  for (let at = skipAscii(m, since, end); at < end; at = skipAscii(m, m.end, end)) {
    const code = decode(m, at, end);
    // The other case has as many bytes, so only the bits that differ are changed, six to a byte.
    let difference = code ^ (caseOf(code, letterA === 0x61) || bailOut());
    for (let last = m.end - 1; difference !== 0; difference >>= 6) bytes[last--] ^= difference & 0x3f;
  }
}

/** The first byte beyond ASCII. If there is none, the result is `end` or more. */
function skipAscii({ view }: Machine, start: number, end: number): number {
  for (let at = start; at < end; at += 4) {
    const high = view.getInt32(at, false) & 0x80808080;
    if (high !== 0) return at + (Math.clz32(high) >> 3);
  }
  return end;
}

function skipCharacters(m: Machine, start: number, end: number, count: number): number {
  let at = start;
  for (let left = count; left > 0; left--) {
    do at++;
    while (at < end && continues(m, at));
  }
  return at;
}
