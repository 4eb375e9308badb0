import type { ByteString } from "../../../base/bytes.js";
import { bailOut, FULL, type Machine } from "./machine.js";

const NEWLINE = 0x0a;

/** Prints a range. */
export function put(m: Machine, start: number, end: number): void {
  const { at } = m;
  if (end - start > m.outputLimit - at) throw FULL;
  m.copy(start, end, at);
  m.at = at + end - start;
}

export function putByte(m: Machine, byte: number): void {
  if (m.at >= m.outputLimit) throw FULL;
  m.bytes[m.at++] = byte;
}

export function putText(m: Machine, text: ByteString): void {
  const { bytes, at } = m;
  if (text.length > m.outputLimit - at) throw FULL;
  for (let offset = 0; offset < text.length; offset++) bytes[at + offset] = text.charCodeAt(offset);
  m.at = at + text.length;
}

/** Turns the output from `since` on into a value. */
export function captureOutput(m: Machine, since: number): number {
  const start = m.top;
  const length = m.at - since;
  if (length > m.topLimit - start) throw FULL;
  m.copy(since, m.at, start);
  m.at = since;
  m.top = m.end = start + length;
  return start;
}

/** The item's own text, as a value. */
export function itemText(m: Machine): number {
  const { bytes, starts, ends } = m.block.items;
  const { top: start, position } = m;
  if (ends[position] - starts[position] > m.topLimit - start) throw FULL;
  let end = start;
  for (let at = starts[position]; at < ends[position]; at++) m.bytes[end++] = bytes[at];
  m.top = m.end = end;
  return start;
}

export function parameterCount(m: Machine): number {
  return m.parameterCount;
}

export function lengthOf(_: Machine, start: number, end: number): number {
  return end - start;
}

export function equals(m: Machine, start: number, end: number, otherStart: number, otherEnd: number): boolean {
  return end - start === otherEnd - otherStart && isSame(m, start, otherStart, end - start);
}

/** Compares two ranges of one length, four bytes at a time. */
export function isSame({ view }: Machine, start: number, otherStart: number, length: number): boolean {
  for (let done = 0; done < length; done += 4) {
    const difference = view.getInt32(start + done, false) ^ view.getInt32(otherStart + done, false);
    // A difference past the end does not count.
    if (difference !== 0) return done + (Math.clz32(difference) >> 3) >= length;
  }
  return true;
}

/** `${x:offset:length}`. The shells differ where a negative number reaches past the other end. */
export function slice(m: Machine, start: number, end: number, offset: number, length = end - start): number {
  const from = offset < 0 ? end + offset : Math.min(start + offset, end);
  const to = length < 0 ? end + length : Math.min(from + length, end);
  if (from < start || to < from) bailOut();
  m.end = to;
  return from;
}

export function trimNewlines(m: Machine, since: number): void {
  let { at } = m;
  while (at > since && m.bytes[at - 1] === NEWLINE) at--;
  m.at = at;
}

export function flipAsciiCase(m: Machine, since: number, letterA: number): void {
  if (!flipCase(m, since, letterA)) bailOut();
}

/** Changes one byte into another in the output from `since` on. */
export function translate({ bytes, at: end }: Machine, since: number, from: number, to: number): void {
  // Without a branch, which a common byte would mispredict: the shift gives -1 for a match alone.
  for (let at = since; at < end; at++) bytes[at] ^= (((bytes[at] ^ from) - 1) >> 31) & (from ^ to);
}

/** Fills the output from `since` on up to a width, on the right if that is negative. Zeros go after a sign. */
export function pad(m: Machine, since: number, width: number, filler: number): void {
  const { bytes, at } = m;
  const missing = Math.abs(width) - (at - since);
  if (missing <= 0) return;
  if (missing > m.outputLimit - at) throw FULL;
  const gap = width < 0 ? at : since + Number(filler === 0x30 && bytes[since] === 0x2d);
  for (let from = at - 1; from >= gap; from--) bytes[from + missing] = bytes[from];
  for (let to = gap; to < gap + missing; to++) bytes[to] = filler;
  m.at = at + missing;
}

/** Flips the case of the 26 letters from `letterA`, four bytes at a time, and says whether all was ASCII. */
export function flipCase({ view, at: end }: Machine, start: number, letterA: number): boolean {
  // Added to an ASCII byte, these set its top bit if it has reached the first letter, or passed the last.
  const reached = Math.imul(0x80 - letterA, 0x01010101);
  const passed = Math.imul(0x80 - letterA - 26, 0x01010101);
  let seen = 0;
  for (let at = start; at < end; at += 4) {
    const word = view.getInt32(at, true);
    const low = word & 0x7f7f7f7f;
    // The bytes past the end are shifted out.
    seen |= end - at < 4 ? word << (32 - 8 * (end - at)) : word;
    view.setInt32(at, word ^ ((((low + reached) ^ (low + passed)) & ~word & 0x80808080) >>> 2), true);
  }
  return (seen & 0x80808080) === 0;
}
