import { putElement } from "./arrays.js";
import { requireNoGlob } from "./checks.js";
import { bailOut, type Machine } from "./machine.js";

// How `read` splits a line. `kinds` tells for each byte whether IFS has it.

const SEPARATOR = 1;
const WHITE_SEPARATOR = 2;

const NEWLINE = 0x0a;
const BACKSLASH = 0x5c;
const DELETE = 0x7f;
const USUAL_KINDS = kindsFor(" \t\n");

export function kindsFor(separators: string): Uint8Array {
  const kinds = new Uint8Array(256);
  for (const each of separators) kinds[each.charCodeAt(0)] = /\s/.test(each) ? WHITE_SEPARATOR : SEPARATOR;
  return kinds;
}

/** The first line of a text that has one, without white separators at its ends. */
export function readLine(m: Machine, start: number, _end: number, kinds: Uint8Array, isRaw: number): number {
  const { bytes } = m;
  let end = start;
  for (; bytes[end] !== NEWLINE; end++) {
    const byte = bytes[end];
    // bash flags quoted text with 1 and DELETE, and older versions lose them.
    if (byte <= 1 || byte === DELETE || (byte === BACKSLASH && !isRaw)) bailOut();
  }
  while (end > start && kinds[bytes[end - 1]] === WHITE_SEPARATOR) end--;
  m.end = end;
  return skipWhite(m, start, end, kinds);
}

export function firstField(m: Machine, start: number, end: number, kinds: Uint8Array): number {
  m.end = fieldEnd(m, start, end, kinds);
  return start;
}

export function afterField(m: Machine, start: number, end: number, kinds: Uint8Array): number {
  const at = skipWhite(m, fieldEnd(m, start, end, kinds), end, kinds);
  m.end = end;
  return at < end && kinds[m.bytes[at]] === SEPARATOR ? skipWhite(m, at + 1, end, kinds) : at;
}

/** What the last name gets: all that is left. If that is one field, bash drops the separator after it. */
export function lastField(m: Machine, start: number, end: number, kinds: Uint8Array, isBash: number): number {
  if (start < end && kinds[m.bytes[end - 1]] === SEPARATOR && afterField(m, start, end, kinds) === end) {
    return isBash ? firstField(m, start, end, kinds) : bailOut();
  }
  m.end = end;
  return start;
}

/** Prints the fields as an array. */
export function putFields(m: Machine, start: number, end: number, kinds: Uint8Array): void {
  for (let at = start; at < end; at = afterField(m, at, end, kinds)) putElement(m, at, fieldEnd(m, at, end, kinds));
}

/** Prints the words of an unquoted expansion as an array, unless one could be a pattern. */
export function putWords(m: Machine, start: number, end: number): void {
  requireNoGlob(m, start, end);
  putFields(m, skipWhite(m, start, end, USUAL_KINDS), end, USUAL_KINDS);
}

function fieldEnd({ bytes }: Machine, start: number, end: number, kinds: Uint8Array): number {
  let at = start;
  while (at < end && kinds[bytes[at]] === 0) at++;
  return at;
}

function skipWhite({ bytes }: Machine, start: number, end: number, kinds: Uint8Array): number {
  let at = start;
  while (at < end && kinds[bytes[at]] === WHITE_SEPARATOR) at++;
  return at;
}
