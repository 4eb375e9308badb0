import type { ByteString } from "../../../base/bytes.js";
import { loadProgram } from "../../../base/webassembly.js";
import { accepts, type Dfa } from "./dfa.js";
import { doubt, type Machine, NONE, WINDOW_BYTES } from "./machine.js";
import program from "./marks.wat";
import { findText } from "./search.js";
import { put } from "./text.js";

// A fixed text, or a row of byte ranges such as `[0-9].[a-z]`, is searched for once in the whole window on the input,
// with SIMD. An item then only looks at its bits.

export interface ByteRange {
  readonly low: number;
  readonly high: number;
}

/** Where any of some rows of ranges starts in a window: a bit for each byte. */
export class Marks {
  /** That of the shortest row. */
  readonly length: number;
  readonly checks: readonly Uint8Array[];
  /** Those past the window are set, which ends every search. */
  readonly bits = new Int32Array(WINDOW_BYTES / 32 + 1).fill(-1);
  /** The number of the window that was last looked at, and whether the bits are for that. */
  window = -1;
  areReady = false;
  /** The first mark from `from` on is at `next`, which answers for all the items between. */
  from = 0;
  next = -1;

  /** With `needsAscii`, the ranges say nothing about other text. */
  constructor(
    rows: readonly (readonly ByteRange[])[],
    readonly needsAscii = false,
  ) {
    this.length = Math.min(...rows.map(({ length }) => length));
    this.checks = rows.map(checksFor);
  }
}

/** As marks.wat takes them. */
function checksFor(ranges: readonly ByteRange[]): Uint8Array {
  const checks = ranges.map(({ low, high }, offset) => [offset, low, high - low]);
  // The narrowest go first. Among equals the two ends do, since neighbours tend to come together.
  checks.unshift(...checks.splice(-1));
  checks.sort((one, other) => one[2] - other[2]);
  return Uint8Array.from([...checks, ...(checks.length === 1 ? checks : [])].flat());
}

export function marksOf(text: ByteString): Marks {
  return new Marks([[...Buffer.from(text.slice(0, MAX_RANGES + 1), "latin1")].map((low) => ({ low, high: low }))]);
}

export const MAX_RANGES = 64;
/** A shorter input is done before the program could be loaded. */
const SHORT_INPUT_WINDOWS = 8;
/** In place of a position, where there are no marks to tell. */
const UNKNOWN = -2;
// The program's memory, which has the checks at 0.
const WINDOW = 4 * MAX_RANGES;
const BITS = 2 * WINDOW_BYTES;

let marker: { bytes: Uint8Array; bits: Int32Array; mark: (...numbers: number[]) => void } | null | undefined;

/** `contains`, for a text that is the same for every item. */
export function containsFixed(
  m: Machine,
  start: number,
  end: number,
  text: number,
  textEnd: number,
  marks: Marks,
): boolean {
  return findFixed(m, start, end, text, textEnd, marks) !== NONE;
}

/** Only a text that is the same for every item has marks. */
export function replaceText(
  m: Machine,
  start: number,
  end: number,
  text: number,
  textEnd: number,
  newStart: number,
  newEnd: number,
  all: number,
  marks?: Marks,
): void {
  // The shells differ on whether a match may be empty.
  if (text === textEnd) doubt();
  let at = start;
  do {
    const found = marks ? findFixed(m, at, end, text, textEnd, marks) : findText(m, at, end, text, textEnd);
    if (found === NONE) break;
    put(m, at, found);
    put(m, newStart, newEnd);
    at = found + textEnd - text;
  } while (all);
  put(m, at, end);
}

/** `accepts`, for an automaton whose every match has a marked row. With `suffices`, that row is also a match. */
export function acceptsMarked(
  m: Machine,
  start: number,
  end: number,
  dfa: Dfa,
  step: number,
  marks: Marks,
  suffices: number,
): boolean {
  const found = findMark(m, start, end, marks);
  return found !== NONE && ((found !== UNKNOWN && suffices === 1) || accepts(m, start, end, dfa, step));
}

function findFixed(m: Machine, start: number, end: number, text: number, textEnd: number, marks: Marks): number {
  const found = findMark(m, start, end, marks);
  return found === UNKNOWN ? findText(m, start, end, text, textEnd) : found;
}

function findMark(m: Machine, start: number, end: number, marks: Marks): number {
  const windowStart = m.windowLow + m.shift;
  if (start < windowStart || end > m.windowHigh + m.shift) return UNKNOWN;
  if (marks.window !== m.windowCount) markWindow(m, marks);
  if (!marks.areReady) return UNKNOWN;
  const first = start - windowStart;
  if (first < marks.from || first > marks.next) {
    marks.from = first;
    marks.next = nextBit(marks.bits, first);
  }
  const found = windowStart + marks.next;
  return found + marks.length <= end ? found : NONE;
}

function nextBit(bits: Int32Array, from: number): number {
  let word = from >> 5;
  let found = bits[word] & (-1 << (from & 31));
  while (found === 0) found = bits[++word];
  return 32 * word + 31 - Math.clz32(found & -found);
}

function markWindow(m: Machine, marks: Marks): void {
  const [start, end] = [m.windowLow + m.shift, m.windowHigh + m.shift];
  marks.window = m.windowCount;
  marks.areReady = false;
  if (m.windowCount < SHORT_INPUT_WINDOWS || end - start > WINDOW_BYTES || marks.length > MAX_RANGES) return;
  if (marks.needsAscii && !m.isKnownAscii(start, end)) return;
  if (marker === undefined) marker = loadMarker();
  if (marker === null) return;
  m.bytes.copy(marker.bytes, WINDOW, start, end);
  marker.bits.fill(0);
  for (const checks of marks.checks) {
    marker.bytes.set(checks);
    marker.mark(WINDOW, WINDOW + end - start, checks.length, BITS);
  }
  marks.bits.set(marker.bits);
  marks.areReady = true;
  marks.next = -1;
}

function loadMarker(): NonNullable<typeof marker> | null {
  const loaded = loadProgram(program, BITS + WINDOW_BYTES);
  if (!loaded) return null;
  const { memory, exports } = loaded;
  return {
    bytes: new Uint8Array(memory),
    bits: new Int32Array(memory, BITS, WINDOW_BYTES / 32),
    mark: exports.mark as (...numbers: number[]) => void,
  };
}
