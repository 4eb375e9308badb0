import { continues, decode } from "./characters.js";
import { bailOut, type Machine, NONE } from "./machine.js";
import { findCandidate, type Prefilter, UNKNOWN } from "./prefilter.js";
import { findLastText, findText } from "./search.js";
import { type CharacterSet, hasCharacter } from "./sets.js";
import { put } from "./text.js";

/** A piece of a pattern between stars. It has a fixed number of characters, so matching never has to go back. */
export interface Segment {
  start: number;
  end: number;
  /** Where there is a set for some offset, it stands in for the text's byte. */
  readonly sets: readonly (CharacterSet | undefined)[] | undefined;
  /** For a text that is the same for every item. */
  readonly prefilter: Prefilter | undefined;
}

type Pattern = readonly Segment[];

/** Gives a segment the text that it has for this item. */
export function bind(_: Machine, segment: Segment, start: number, end: number): void {
  segment.start = start;
  segment.end = end;
}

export function matches(m: Machine, start: number, end: number, pattern: Pattern): boolean {
  const lastStart = matchBefore(m, start, end, pattern[pattern.length - 1]);
  if (lastStart === NONE) return false;
  return pattern.length === 1 ? lastStart === start : passLeading(m, start, lastStart, pattern) !== NONE;
}

export function removePrefix(m: Machine, start: number, end: number, pattern: Pattern, longest: number): number {
  const matchEnd = prefixEnd(m, start, end, pattern, longest);
  m.end = end;
  return matchEnd === NONE ? start : matchEnd;
}

export function removeSuffix(m: Machine, start: number, end: number, pattern: Pattern, longest: number): number {
  const matchStart = suffixStart(m, start, end, pattern, longest);
  m.end = matchStart === NONE ? end : matchStart;
  return start;
}

export function replace(
  m: Machine,
  start: number,
  end: number,
  pattern: Pattern,
  newStart: number,
  newEnd: number,
  all: number,
): void {
  const first = pattern[0];
  // The shells differ on whether a match may be empty.
  if (size(first) === 0 && (pattern.length === 1 || start === end)) bailOut();
  let at = start;
  do {
    const found = findFirst(m, at, end, first);
    if (found === NONE) break;
    const matchEnd = pattern.length === 1 ? m.end : prefixEnd(m, found, end, pattern, 1);
    // A later start would leave the other segments even less room.
    if (matchEnd === NONE) break;
    put(m, at, found);
    put(m, newStart, newEnd);
    at = matchEnd;
  } while (all && at < end);
  put(m, at, end);
}

export function replaceAnchored(
  m: Machine,
  start: number,
  end: number,
  pattern: Pattern,
  newStart: number,
  newEnd: number,
  isPrefix: number,
): void {
  if (start === end) bailOut();
  const edge = isPrefix ? prefixEnd(m, start, end, pattern, 1) : suffixStart(m, start, end, pattern, 1);
  if (edge === NONE || !isPrefix) put(m, start, edge === NONE ? end : edge);
  if (edge !== NONE) put(m, newStart, newEnd);
  if (edge !== NONE && isPrefix) put(m, edge, end);
}

function prefixEnd(m: Machine, start: number, end: number, pattern: Pattern, longest: number): number {
  const at = passLeading(m, start, end, pattern);
  if (at === NONE || pattern.length === 1) return at;
  const last = pattern[pattern.length - 1];
  const found = longest ? findLast(m, at, end, last) : findFirst(m, at, end, last);
  return found === NONE ? NONE : m.end;
}

function suffixStart(m: Machine, start: number, end: number, pattern: Pattern, longest: number): number {
  let at = matchBefore(m, start, end, pattern[pattern.length - 1]);
  for (let next = pattern.length - 2; next >= 0 && at !== NONE; next--) {
    at = next === 0 && longest ? findFirst(m, start, at, pattern[0]) : findLast(m, start, at, pattern[next]);
  }
  return at;
}

/** Matches the first segment at `start` and those in the middle as early as can be, and returns where they end. */
function passLeading(m: Machine, start: number, end: number, pattern: Pattern): number {
  let at = matchFrom(m, start, end, pattern[0]);
  for (let next = 1; next < pattern.length - 1 && at !== NONE; next++) {
    at = findFirst(m, at, end, pattern[next]) === NONE ? NONE : m.end;
  }
  return at;
}

// These two return the start of a match, and leave its end in the machine.

function findFirst(m: Machine, start: number, end: number, segment: Segment): number {
  const found = segment.prefilter ? findCandidate(m, start, end, segment.prefilter) : UNKNOWN;
  if (found !== UNKNOWN) return withEnd(m, found, segment);
  if (!segment.sets) return withEnd(m, findText(m, start, end, segment.start, segment.end), segment);
  const firstSet = segment.sets[0];
  const { bytes } = m;
  for (let at = start; at <= end - size(segment); at++) {
    const byte = bytes[at];
    if (firstSet ? byte < 0x80 && firstSet.set[byte] === 0 : byte !== bytes[segment.start]) continue;
    m.end = matchFrom(m, at, end, segment);
    if (m.end !== NONE) return at;
  }
  return NONE;
}

function findLast(m: Machine, start: number, end: number, segment: Segment): number {
  if (!segment.sets) return withEnd(m, findLastText(m, start, end, segment.start, segment.end), segment);
  for (let at = end - size(segment); at >= start; at--) {
    m.end = matchFrom(m, at, end, segment);
    if (m.end !== NONE) return at;
  }
  return NONE;
}

function withEnd(m: Machine, found: number, segment: Segment): number {
  m.end = found + size(segment);
  return found;
}

/** The end of a match that starts at `start`. */
function matchFrom(m: Machine, start: number, end: number, segment: Segment): number {
  const { bytes } = m;
  let at = start;
  for (let offset = 0; offset < size(segment); offset++) {
    if (at >= end) return NONE;
    const set = segment.sets?.[offset];
    const byte = bytes[at];
    if (byte >= 0x80 && set?.admits) {
      if (continues(m, at) || !hasCharacter(set, decode(m, at, end))) return NONE;
      at = m.end;
    } else if (set ? set.set[byte] === 1 : byte === bytes[segment.start + offset]) at++;
    else return NONE;
  }
  return at;
}

/** The start of a match that ends at `end`. */
function matchBefore(m: Machine, start: number, end: number, segment: Segment): number {
  const { bytes } = m;
  let at = end;
  for (let offset = size(segment) - 1; offset >= 0; offset--) {
    if (--at < start) return NONE;
    const set = segment.sets?.[offset];
    const byte = bytes[at];
    if (byte >= 0x80 && set?.admits) {
      while (at > start && continues(m, at)) at--;
      if (!hasCharacter(set, decode(m, at, end))) return NONE;
    } else if (set ? set.set[byte] === 0 : byte !== bytes[segment.start + offset]) return NONE;
  }
  return at;
}

function size(segment: Segment): number {
  return segment.end - segment.start;
}
