import { loadProgram } from "../../../base/webassembly.js";
import { type Machine, WINDOW_BYTES } from "./machine.js";
import program from "./marks.wat";
import { contains } from "./search.js";

// A fixed text is searched for once in the whole window on the input, with SIMD. An item then only looks at its bits.

/** Where one text starts in a window: a bit for each byte. */
export class Marks {
  /** Those past the window are set, which ends every search. */
  readonly bits = new Int32Array(WINDOW_BYTES / 32 + 1).fill(-1);
  /** The number of the window that they are for. */
  window = -1;
  /** The first mark from `from` on is at `next`, which answers for all the items between. */
  from = 0;
  next = -1;
}

const MAX_TEXT_BYTES = 64;
/** A shorter input is done before the program could be loaded. */
const SHORT_INPUT_WINDOWS = 8;
// The program's memory, which has the text at 0.
const WINDOW = MAX_TEXT_BYTES;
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
  const windowStart = m.windowLow + m.shift;
  const isInWindow = start >= windowStart && end <= m.windowHigh + m.shift;
  if (!isInWindow || (marks.window !== m.windowCount && !markWindow(m, text, textEnd, marks))) {
    return contains(m, start, end, text, textEnd);
  }
  const first = start - windowStart;
  if (first < marks.from || first > marks.next) {
    marks.from = first;
    marks.next = nextBit(marks.bits, first);
  }
  return marks.next <= end - (textEnd - text) - windowStart;
}

function nextBit(bits: Int32Array, from: number): number {
  let word = from >> 5;
  let found = bits[word] & (-1 << (from & 31));
  while (found === 0) found = bits[++word];
  return 32 * word + 31 - Math.clz32(found & -found);
}

function markWindow(m: Machine, text: number, textEnd: number, marks: Marks): boolean {
  const length = m.windowHigh - m.windowLow;
  if (m.windowCount < SHORT_INPUT_WINDOWS || length > WINDOW_BYTES || textEnd - text > MAX_TEXT_BYTES) return false;
  if (marker === undefined) marker = loadMarker();
  if (marker === null) return false;
  m.bytes.copy(marker.bytes, 0, text, textEnd);
  m.bytes.copy(marker.bytes, WINDOW, m.windowLow + m.shift, m.windowHigh + m.shift);
  marker.mark(WINDOW, WINDOW + length, 0, textEnd - text, BITS);
  marks.bits.set(marker.bits);
  marks.window = m.windowCount;
  marks.next = -1;
  return true;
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
