import { requireAscii, requireUtf8 } from "./characters.js";
import { bailOut, type Machine } from "./machine.js";
import { tail } from "./paths.js";
import { withoutEnd } from "./search.js";

// basename, tr and cut, as far as GNU, BSD and busybox agree.

const NEWLINE = 0x0a;
const DASH = 0x2d;
const SLASH = 0x2f;
/** BSD refuses a path of this length. */
const PATH_MAX = 1024;

export const DELETED = -1;

export interface Translation {
  /** By byte, another or DELETED. */
  readonly becomes: Int16Array;
  readonly squeezed: Uint8Array;
  /** To BSD, its sets may hold characters beyond ASCII. */
  readonly needsAscii: boolean;
}

export interface Cut {
  /** Counted from 1, and rising. */
  readonly spans: readonly { readonly first: number; readonly last: number }[];
  /** Without one, the spans count characters. */
  readonly delimiter?: number;
  readonly skipsUndelimited: boolean;
  /** It does not matter whether the last line gets a newline. */
  readonly isTrimmed: boolean;
}

export function requireNoOption({ bytes }: Machine, start: number, end: number): void {
  if (start < end && bytes[start] === DASH) bailOut();
}

/** POSIX leaves the empty path and a leading `//` open. */
export function requirePortablePath({ bytes }: Machine, start: number, end: number): void {
  const length = end - start;
  if (length === 0 || length >= PATH_MAX) bailOut();
  if (length > 1 && bytes[start] === SLASH && bytes[start + 1] === SLASH) bailOut();
}

export function baseName(m: Machine, start: number, end: number): number {
  if (end - start > 1) return tail(m, start, end);
  m.end = end;
  return start;
}

/** A suffix that is the whole name stays. */
export function withoutSuffix(m: Machine, start: number, end: number, suffix: number, suffixEnd: number): number {
  requireUtf8(m, suffix, suffixEnd);
  withoutEnd(m, Math.min(start + 1, end), end, suffix, suffixEnd);
  return start;
}

/** `tr` on the output from `since` on. */
export function transliterate(m: Machine, since: number, { becomes, squeezed, needsAscii }: Translation): void {
  const { bytes, at: end } = m;
  if (needsAscii) requireAscii(m, since, end);
  else requireUtf8(m, since, end);
  let to = since;
  for (let at = since; at < end; at++) {
    const byte = becomes[bytes[at]];
    if (byte === DELETED || (squeezed[byte] === 1 && to > since && bytes[to - 1] === byte)) continue;
    bytes[to++] = byte;
  }
  m.at = to;
}

/** `cut` on the output from `since` on. No line grows, so it works in place. */
export function cut(m: Machine, since: number, how: Cut): void {
  const { bytes, at: end } = m;
  if (how.delimiter === undefined) requireAscii(m, since, end);
  else requireUtf8(m, since, end);
  // BSD does not always complete a last line.
  if (end > since && bytes[end - 1] !== NEWLINE && !how.isTrimmed) bailOut();
  m.at = since;
  for (let start = since, stop = since; start < end; start = ++stop) {
    let isDelimited = false;
    for (; stop < end && bytes[stop] !== NEWLINE; stop++) isDelimited ||= bytes[stop] === how.delimiter;
    if (how.delimiter === undefined) keepCharacters(m, start, stop, how);
    else if (isDelimited) keepFields(m, start, stop, how);
    // Some versions of busybox drop an empty line.
    else if (start === stop && !(how.isTrimmed && stop + 1 === end)) bailOut();
    else if (how.skipsUndelimited) continue;
    else keep(m, start, stop);
    if (stop < end) bytes[m.at++] = NEWLINE;
  }
}

function keepCharacters(m: Machine, start: number, end: number, { spans }: Cut): void {
  for (const { first, last } of spans) keep(m, start + first - 1, start + Math.min(last, end - start));
}

function keepFields(m: Machine, start: number, end: number, { spans, delimiter }: Cut): void {
  const { bytes } = m;
  let isFirst = true;
  for (let from = start, field = 1, span = 0; from <= end && span < spans.length; field++) {
    let to = from;
    while (to < end && bytes[to] !== delimiter) to++;
    if (field >= spans[span].first) {
      keep(m, isFirst ? from : from - 1, to);
      isFirst = false;
    }
    if (field === spans[span].last) span++;
    from = to + 1;
  }
}

function keep(m: Machine, start: number, end: number): void {
  const { bytes } = m;
  let to = m.at;
  for (let at = start; at < end; at++) bytes[to++] = bytes[at];
  m.at = to;
}
