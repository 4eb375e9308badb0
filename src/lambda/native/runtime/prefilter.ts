import type { ByteString } from "../../../base/bytes.js";
import { loadProgram } from "../../../base/webassembly.js";
import { accepts, type Dfa } from "./dfa.js";
import { type Machine, NONE, WINDOW_BYTES } from "./machine.js";
import program from "./prefilter.wat";
import { findText } from "./search.js";

// A fixed text, or a row of byte ranges such as `[0-9].[a-z]`, is searched for once in the whole window on the input,
// with SIMD. An item then only looks at its bits.

export interface ByteRange {
  readonly low: number;
  readonly high: number;
}

/** Where any of some rows of ranges starts in a window: a bit for each byte. */
export class Prefilter {
  /** That of the shortest row. */
  readonly length: number;
  readonly checks: readonly Uint8Array[];
  /** Those past the window are set, which ends every search. */
  readonly bits = new Int32Array(WINDOW_BYTES / 32 + 1).fill(-1);
  /** The number of the window that was last looked at, and whether the bits are for that. */
  window = -1;
  areReady = false;
  /** The first candidate from `from` on is at `next`, which answers for all the items between. */
  from = 0;
  next = -1;
  /** The ranges say nothing about other text. */
  readonly needsAscii: boolean;

  constructor(rows: readonly { readonly ranges: readonly ByteRange[]; readonly needsAscii?: boolean }[]) {
    this.length = Math.min(...rows.map(({ ranges }) => ranges.length));
    this.checks = rows.map(({ ranges }) => checksFor(ranges));
    this.needsAscii = rows.some(({ needsAscii }) => needsAscii);
  }
}

/** As prefilter.wat takes them. */
function checksFor(ranges: readonly ByteRange[]): Uint8Array {
  const checks = ranges.map(({ low, high }, offset) => [offset, low, high - low]);
  // The narrowest go first. Among equals the two ends do, since neighbours tend to come together.
  checks.unshift(...checks.splice(-1));
  checks.sort((one, other) => one[2] - other[2]);
  while (checks.length < LEAST_CHECKS) checks.push(checks[0]);
  return Uint8Array.from(checks.flat());
}

export function prefilterOf(text: ByteString): Prefilter {
  const bytes = [...Buffer.from(text.slice(0, MAX_RANGES + 1), "latin1")];
  return new Prefilter([{ ranges: bytes.map((low) => ({ low, high: low })) }]);
}

const LEAST_CHECKS = 3;
export const MAX_RANGES = 64;
/** A shorter input is done before the program could be loaded. */
const SHORT_INPUT_WINDOWS = 2;
/** In place of a position, where the prefilter cannot tell. */
export const UNKNOWN = -2;
// The program's memory, which has the checks at 0.
const WINDOW = 4 * MAX_RANGES;
const BITS = 2 * WINDOW_BYTES;

type Scanner = { bytes: Uint8Array; bits: Int32Array; scan: (...numbers: number[]) => number };
let scanner: Scanner | null | undefined;

/** `contains`, for a text that is the same for every item. */
export function containsFixed(
  m: Machine,
  start: number,
  end: number,
  text: number,
  textEnd: number,
  prefilter: Prefilter,
): boolean {
  const found = findCandidate(m, start, end, prefilter);
  return (found === UNKNOWN ? findText(m, start, end, text, textEnd) : found) !== NONE;
}

/** `accepts`, for an automaton whose every match has a row of the prefilter. With `suffices`, that row is also a match. */
export function acceptsFiltered(
  m: Machine,
  start: number,
  end: number,
  dfa: Dfa,
  step: number,
  prefilter: Prefilter,
  suffices: number,
): boolean {
  const found = findCandidate(m, start, end, prefilter);
  return found !== NONE && ((found !== UNKNOWN && suffices === 1) || accepts(m, start, end, dfa, step));
}

export function findCandidate(m: Machine, start: number, end: number, prefilter: Prefilter): number {
  const windowStart = m.windowLow + m.shift;
  if (start < windowStart || end > m.windowHigh + m.shift) return UNKNOWN;
  if (prefilter.window !== m.windowCount) scanWindow(m, prefilter);
  if (!prefilter.areReady) return UNKNOWN;
  const first = start - windowStart;
  if (first < prefilter.from || first > prefilter.next) {
    prefilter.from = first;
    prefilter.next = nextBit(prefilter.bits, first);
  }
  const found = windowStart + prefilter.next;
  return found + prefilter.length <= end ? found : NONE;
}

function nextBit(bits: Int32Array, from: number): number {
  let word = from >> 5;
  let found = bits[word] & (-1 << (from & 31));
  while (found === 0) found = bits[++word];
  return 32 * word + 31 - Math.clz32(found & -found);
}

function scanWindow(m: Machine, prefilter: Prefilter): void {
  const [start, end] = [m.windowLow + m.shift, m.windowHigh + m.shift];
  prefilter.window = m.windowCount;
  prefilter.areReady = false;
  if (m.windowCount < SHORT_INPUT_WINDOWS || end - start > WINDOW_BYTES || prefilter.length > MAX_RANGES) return;
  if (prefilter.needsAscii && !m.isKnownAscii(start, end)) return;
  if (scanner === undefined) scanner = loadScanner();
  if (scanner === null) return;
  m.bytes.copy(scanner.bytes, WINDOW, start, end);
  let hasCandidate = 0;
  for (const checks of prefilter.checks) {
    scanner.bytes.set(checks);
    hasCandidate |= scanner.scan(WINDOW, WINDOW + end - start, checks.length, BITS);
  }
  prefilter.areReady = true;
  prefilter.from = 0;
  // Then every item of the window is answered without the bits.
  prefilter.next = hasCandidate ? -1 : WINDOW_BYTES;
  if (!hasCandidate) return;
  prefilter.bits.set(scanner.bits);
  scanner.bits.fill(0);
}

function loadScanner(): Scanner | null {
  const loaded = loadProgram(program, BITS + WINDOW_BYTES);
  if (!loaded) return null;
  const scan = loaded.exports.scan as Scanner["scan"];
  return { bytes: new Uint8Array(loaded.memory), bits: new Int32Array(loaded.memory, BITS, WINDOW_BYTES / 32), scan };
}
