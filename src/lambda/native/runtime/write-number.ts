import { formatNumber, MAX_DECIMALS, SMALLEST_PLAIN_FLOAT } from "../../../arith/format.js";
import { POWERS_OF_TEN } from "../../../arith/number.js";
import { FULL, type Machine, NONE } from "./machine.js";
import { putText } from "./text.js";

// These print what `formatNumber` would. Each `write` function returns the offset after its digits, and stores four
// at a time, so up to four bytes past that offset are overwritten.

/** More than a safe integer needs, or a float without an exponent. */
export const LONGEST_NUMBER = 32;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
/** Every float tells apart all decimals of this many digits. */
const SURE_DIGITS = 15;
/** Below this, floats are so dense that ten decimals hold no noise. */
const FIRST_SPARSE_FLOAT = 2 ** 19;
/** More than the error of scaling a fraction by 1e10. */
const MARGIN = 1e-5;

/** "0000" to "9999", end to end. */
const QUADS = new DataView(new ArrayBuffer(40_000));

/** Must come before any printing. Joining strings is quicker at start-up than a loop over the numbers. */
export function prepareDigits(): void {
  if (QUADS.getUint8(0) !== 0) return;
  const pairs = Array.from({ length: 100 }, (_, pair) => `${pair}`.padStart(2, "0"));
  Buffer.from(QUADS.buffer).write(pairs.map((high) => high + pairs.join(high)).join(""), "latin1");
}

/** A safe integer. */
export function putDecimal(m: Machine, value: number): void {
  if (LONGEST_NUMBER > m.outputLimit - m.at) throw FULL;
  m.at = value >= 0 && value < 1e8 ? writeShort(m.view, m.at, value | 0) : writeInteger(m.view, m.at, value);
}

/** A number whose type is in the machine. */
export function putNumber(m: Machine, value: number): void {
  if (m.isFloat) putFloat(m, value);
  else putDecimal(m, value);
}

export function putFullNumber(m: Machine, value: number): void {
  if (m.isFloat) putText(m, formatNumber(value, { fullPrecision: true }));
  else putDecimal(m, value);
}

function putFloat(m: Machine, value: number): void {
  if (LONGEST_NUMBER > m.outputLimit - m.at) throw FULL;
  const end = writeFloat(m.view, m.at, value);
  if (end === NONE) putText(m, formatNumber(value));
  else m.at = end;
}

function writeInteger(output: DataView, start: number, value: number): number {
  let at = start;
  if (value < 0) output.setUint8(at++, MINUS);
  const size = Math.abs(value);
  if (size < 1e8) return writeShort(output, at, size | 0);
  const high = Math.floor(size / 1e8);
  return writeEight(output, writeShort(output, at, high | 0), (size - high * 1e8) | 0);
}

/** Gives NONE for a float that is left to `formatNumber`. */
export function writeFloat(output: DataView, start: number, value: number): number {
  const size = Math.abs(value);
  const whole = Math.floor(size);
  if (whole === size && size <= Number.MAX_SAFE_INTEGER) return writeInteger(output, start, value);
  if (size < SMALLEST_PLAIN_FLOAT || size >= 1e14) return NONE;

  let at = start;
  if (value < 0) output.setUint8(at++, MINUS);
  const firstDigit = at;
  at = writeInteger(output, at, whole);
  // A sparse float gets the fewest decimals that lie nearer to it than to its neighbours.
  const isSparse = size >= FIRST_SPARSE_FLOAT;
  for (let decimals = isSparse ? SURE_DIGITS - (at - firstDigit) : MAX_DECIMALS; ; decimals++) {
    const unit = POWERS_OF_TEN[decimals];
    const scaled = (size - whole) * unit;
    const fraction = Math.floor(scaled + 0.5);
    const miss = Math.abs(scaled - fraction);
    const reach = decimals === MAX_DECIMALS ? 1 : halfGap(whole) * unit;
    if (miss > reach + MARGIN) continue;
    // Too close to call.
    if (miss > Math.min(reach, 0.5) - MARGIN) return NONE;
    if (fraction === unit) return writeInteger(output, firstDigit, whole + 1);
    return fraction === 0 ? at : writeFraction(output, at, fraction * POWERS_OF_TEN[MAX_DECIMALS - decimals]);
  }
}

/** Half the distance between the floats that have this whole part. */
function halfGap(whole: number): number {
  if (whole < 2 ** 31) return (1 << (31 - Math.clz32(whole))) / 2 ** 53;
  return (1 << (31 - Math.clz32(whole / 2 ** 31))) / 2 ** 22;
}

/** `fraction` counts units of the tenth decimal, and is not zero. */
function writeFraction(output: DataView, start: number, fraction: number): number {
  const firstTwo = Math.floor(fraction / 1e8) | 0;
  const rest = (fraction - firstTwo * 1e8) | 0;
  output.setUint8(start, POINT);
  writeDigits(output, start + 1, firstTwo, 2);
  let end = rest === 0 ? start + 3 : writeEight(output, start + 3, rest);
  while (output.getUint8(end - 1) === ZERO) end--;
  return end;
}

/** For a value below 1e8. */
function writeShort(output: DataView, start: number, value: number): number {
  const high = (value / 10_000) | 0;
  const leading = high === 0 ? value : high;
  const length = leading < 100 ? (leading < 10 ? 1 : 2) : leading < 1000 ? 3 : 4;
  writeDigits(output, start, leading, length);
  // Written even where it is not needed: a branch that is first taken late makes V8 compile the loop again.
  writeDigits(output, start + length, value - high * 10_000, 4);
  return start + length + (high === 0 ? 0 : 4);
}

function writeEight(output: DataView, start: number, value: number): number {
  const high = (value / 10_000) | 0;
  writeDigits(output, start, high, 4);
  writeDigits(output, start + 4, value - high * 10_000, 4);
  return start + 8;
}

/** The last `length` of the four digits of a number below 10,000. */
function writeDigits(output: DataView, start: number, value: number, length: number): void {
  output.setInt32(start, QUADS.getInt32(value << 2, true) >> (32 - length * 8), true);
}
