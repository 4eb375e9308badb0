import type { Notation } from "../../../arith/notation.js";
import { POWERS_OF_TEN } from "../../../arith/number.js";
import type { Machine } from "./machine.js";

const [TAB, RETURN, SPACE, PLUS, MINUS, POINT, COMMA, ZERO, LOWER_E] = Buffer.from("\t\r +-.,0e");
const LOWER_CASE_BIT = 0x20;

/** Receives the number that `readDecimal` read. Returning a double would allocate it. */
export const lastRead = new Float64Array(1);

export type DecimalReader = typeof readDecimal;

/** A number or NaN, with its type left in the machine. */
export function readNumber(
  m: Machine,
  start: number,
  end: number,
  read: DecimalReader,
  source: Pick<Machine, "bytes" | "view"> = m,
): number {
  const digits = readShort(source.view, start, end);
  m.isFloat = false;
  if (digits >= 0) return digits;
  m.isFloat = read(source.bytes, start, end);
  return lastRead[0];
}

/** Up to eight bare digits, the common case, are read as two words without a loop. Anything else gives -1. */
function readShort(view: DataView, start: number, end: number): number {
  const length = end - start;
  if (length <= 0 || length > 8 || end < 8) return -1;
  // Clears the bytes before `start`, in whichever word that lies.
  const mask = -1 << ((8 - length) << 3);
  const head = (view.getInt32(end - 8, true) ^ 0x30303030) & (length > 4 ? mask : 0);
  const tail = (view.getInt32(end - 4, true) ^ 0x30303030) & (length > 4 ? -1 : mask);
  if (((head | tail | (head + 0x76767676) | (tail + 0x76767676)) & 0x80808080) !== 0) return -1;
  return (Math.imul(fourDigits(head), 10_000) + fourDigits(tail)) | 0;
}

/** The number in a word that has a digit's value in each byte, the first digit lowest: by pairs, and then as a whole. */
function fourDigits(word: number): number {
  return Math.imul((Math.imul(word, 10 * 0x100 + 1) >>> 8) & 0x00ff00ff, 100 * 0x10000 + 1) >>> 16;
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

/** The same for numbers in a notation. It leaves to `plainSpelling` all that may have groups of thousands. */
export function readerFor(notation: Notation | undefined): DecimalReader {
  if (!notation) return readDecimal;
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
