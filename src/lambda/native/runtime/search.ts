import { type Machine, NONE } from "./machine.js";
import { isSame } from "./text.js";

// Searches for plain text, which is all that most patterns need.

/** A longer text is left to Node's search, which does not compare all of it at every position. */
const SHORT_TEXT = 64;
const EVERY_BYTE = 0x01010101;

export function startsWith(m: Machine, start: number, end: number, text: number, textEnd: number): boolean {
  return end - start >= textEnd - text && isSame(m, start, text, textEnd - text);
}

export function endsWith(m: Machine, start: number, end: number, text: number, textEnd: number): boolean {
  return end - start >= textEnd - text && isSame(m, end - (textEnd - text), text, textEnd - text);
}

export function contains(m: Machine, start: number, end: number, text: number, textEnd: number): boolean {
  return findText(m, start, end, text, textEnd) !== NONE;
}

export function afterFirst(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  const found = findText(m, start, end, text, textEnd);
  m.end = end;
  return found === NONE ? start : found + textEnd - text;
}

export function afterLast(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  const found = findLastText(m, start, end, text, textEnd);
  m.end = end;
  return found === NONE ? start : found + textEnd - text;
}

export function beforeFirst(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  const found = findText(m, start, end, text, textEnd);
  m.end = found === NONE ? end : found;
  return start;
}

export function beforeLast(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  const found = findLastText(m, start, end, text, textEnd);
  m.end = found === NONE ? end : found;
  return start;
}

export function withoutStart(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  m.end = end;
  return startsWith(m, start, end, text, textEnd) ? start + textEnd - text : start;
}

export function withoutEnd(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  m.end = endsWith(m, start, end, text, textEnd) ? end - (textEnd - text) : end;
  return start;
}

export function findText(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  const length = textEnd - text;
  if (length === 0) return start;
  if (length > SHORT_TEXT) return placed(start, m.bytes.subarray(start, end).indexOf(m.bytes.subarray(text, textEnd)));
  for (let at = start; ; at++) {
    at = findByte(m, at, end - length + 1, m.bytes[text]);
    if (at === NONE || length === 1 || isSame(m, at, text, length)) return at;
  }
}

export function findLastText(m: Machine, start: number, end: number, text: number, textEnd: number): number {
  const length = textEnd - text;
  if (length === 0) return end;
  if (length > SHORT_TEXT)
    return placed(start, m.bytes.subarray(start, end).lastIndexOf(m.bytes.subarray(text, textEnd)));
  for (let at = end - length + 1; ; ) {
    at = findLastByte(m, start, at, m.bytes[text]);
    if (at === NONE || length === 1 || isSame(m, at, text, length)) return at;
  }
}

// These two read four bytes at a time, in the order that puts the nearest byte highest.
// The machine has room for a read that strays past either end of a range.

export function findLastByte({ view }: Machine, start: number, end: number, byte: number): number {
  const wanted = Math.imul(byte, EVERY_BYTE);
  for (let at = end; at > start; at -= 4) {
    const hits = zeroBytes(view.getInt32(at - 4, true) ^ wanted);
    if (hits === 0) continue;
    const found = at - 1 - (Math.clz32(hits) >> 3);
    return found >= start ? found : NONE;
  }
  return NONE;
}

function findByte({ view }: Machine, start: number, end: number, byte: number): number {
  const wanted = Math.imul(byte, EVERY_BYTE);
  for (let at = start; at < end; at += 4) {
    const hits = zeroBytes(view.getInt32(at, false) ^ wanted);
    if (hits === 0) continue;
    const found = at + (Math.clz32(hits) >> 3);
    return found < end ? found : NONE;
  }
  return NONE;
}

/** The top bit of each byte that is zero. */
function zeroBytes(word: number): number {
  return ~(((word & 0x7f7f7f7f) + 0x7f7f7f7f) | word | 0x7f7f7f7f);
}

function placed(start: number, offset: number): number {
  return offset === -1 ? NONE : start + offset;
}
