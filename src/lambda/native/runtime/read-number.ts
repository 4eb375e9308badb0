import type { Notation } from "../../../arith/notation.js";
import { POWERS_OF_TEN } from "../../../arith/number.js";
import { findUnit, UNIT_FACTORS } from "../../../arith/units.js";
import type { Machine } from "./machine.js";

const [TAB, RETURN, SPACE, PLUS, MINUS, POINT, COMMA, ZERO, LOWER_E] = Buffer.from("\t\r +-.,0e");
const LOWER_CASE_BIT = 0x20;

/** Receives the number that `readDecimal` read. Returning a double would allocate it. */
export const lastRead = new Float64Array(1);

export type DecimalReader = typeof readDecimal;

/** A number or NaN, with its type left in the machine. */
export function readNumber(m: Machine, start: number, end: number, read: DecimalReader, bytes = m.bytes): number {
  m.isFloat = read(bytes, start, end);
  return lastRead[0];
}

/**
 * Reads a decimal number into `lastRead`, and says whether it is a float. Leaves NaN there for all that a double
 * may not hold exactly, and for other bases and faults, so that `parseNumber` decides those.
 */
export function readDecimal(bytes: Buffer, start: number, limit: number, decimalPoint: number = POINT): boolean {
  let at = start;
  let end = limit;
  while (at < end && isBlank(bytes[at])) at++;
  while (at < end && isBlank(bytes[end - 1])) end--;
  const first = at;
  const negative = at < end && bytes[at] === MINUS;
  if (negative || (at < end && bytes[at] === PLUS)) at++;

  const firstDigit = at;
  let digits = 0;
  let point = -1;
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO;
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit;
    else if (bytes[at] === decimalPoint && point < 0) point = at;
    else break;
  }
  lastRead[0] = Number.NaN;
  if (at - firstDigit === (point < 0 ? 0 : 1)) return false;

  const decimals = point < 0 ? 0 : at - point - 1;
  if (at === end && digits <= Number.MAX_SAFE_INTEGER && decimals < POWERS_OF_TEN.length) {
    // Both operands are exact, so the one rounding gives the nearest float.
    const size = point < 0 ? digits : digits / POWERS_OF_TEN[decimals];
    lastRead[0] = negative ? 0 - size : size;
  } else if (at === end ? point >= 0 : (bytes[at] | LOWER_CASE_BIT) === LOWER_E && isDigit(bytes[end - 1])) {
    const value = Number(bytes.toString("latin1", first, end));
    if (Number.isFinite(value)) lastRead[0] = value;
  }
  return point >= 0 || at < end;
}

/** The same for a table's cells, which may have a unit. It leaves to `readOperand` all that may have groups of thousands. */
export function readerFor(notation: Notation | undefined): DecimalReader {
  if (!notation) return readDecimal;
  const read = markReaderFor(notation);
  return (bytes, start, end) => {
    const isFloat = read(bytes, start, end);
    return Number.isNaN(lastRead[0]) ? readWithUnit(bytes, start, end, read) : isFloat;
  };
}

function readWithUnit(bytes: Buffer, start: number, end: number, read: DecimalReader): boolean {
  const unit = findUnit(bytes, start, end);
  if (unit === end) return false;
  const isFloat = read(bytes, start, unit);
  const value = lastRead[0] * UNIT_FACTORS[bytes[unit]];
  lastRead[0] = Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : Number.NaN;
  return isFloat;
}

function markReaderFor(notation: Notation): DecimalReader {
  const decimalPoint = notation.decimal?.charCodeAt(0);
  if (decimalPoint)
    return (bytes, start, end) =>
      !hasOtherPoint(bytes, start, end, decimalPoint) && readDecimal(bytes, start, end, decimalPoint);
  return (bytes, start, end) => {
    const isFloat = readDecimal(bytes, start, end);
    if (!Number.isNaN(lastRead[0]) || bytes[end - 4] === COMMA || isBlank(bytes[end - 1])) return isFloat;
    return readDecimal(bytes, start, end, COMMA);
  };
}

function hasOtherPoint(bytes: Buffer, start: number, end: number, decimalPoint: number): boolean {
  lastRead[0] = Number.NaN;
  for (let at = start; at < end; at++) if (bytes[at] === POINT + COMMA - decimalPoint) return true;
  return false;
}

function isBlank(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || byte === TAB || byte === RETURN);
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
