import { viewOf } from "../../base/bytes.js";

const DOUBLE_BYTES = 8;
const MINUS = 45;
const MAX_PLAIN_DIGITS = 15;
const SPECIAL: Record<string, number> = { inf: Number.POSITIVE_INFINITY, "-inf": Number.NEGATIVE_INFINITY };

/** Respells a number as bytes that sort as it does, so that one sort serves both kinds of key. */
export class NumberKey {
  view = viewOf(Buffer.alloc(DOUBLE_BYTES));
  length = 0;

  /** The text is as fnsh's own arithmetic prints it. */
  set(bytes: Buffer, start: number, end: number): void {
    const plain = plainInteger(bytes, start, end);
    const text = Number.isNaN(plain) ? bytes.toString("latin1", start, end) : "";
    const value = Number.isNaN(plain) ? (SPECIAL[text.toLowerCase()] ?? Number(text)) : plain;
    this.length = DOUBLE_BYTES;
    if (Math.abs(value) > Number.MAX_SAFE_INTEGER) this.addDigits(value, text);
    const { view } = this;
    // Adding 0 makes -0 the same as 0. What is not a number sorts last.
    view.setFloat64(0, Math.abs(value) + 0);
    view.setUint8(0, view.getUint8(0) | 0x80);
    if (value < 0) for (let at = 0; at < this.length; at++) view.setUint8(at, ~view.getUint8(at));
  }

  /** Huge integers that round alike are told apart by their length and their digits. */
  private addDigits(value: number, text: string): void {
    const digits = /^-?\d+$/.test(text)
      ? text.replace("-", "")
      : Number.isFinite(value)
        ? `${BigInt(Math.abs(value))}`
        : "";
    const bytes = Buffer.alloc(DOUBLE_BYTES + 4 + digits.length);
    bytes.writeUInt32BE(digits.length || 0xffffffff, DOUBLE_BYTES);
    bytes.write(digits, DOUBLE_BYTES + 4, "latin1");
    this.view = viewOf(bytes);
    this.length = bytes.length;
  }
}

function plainInteger(bytes: Buffer, start: number, end: number): number {
  const isNegative = bytes[start] === MINUS;
  if (end - start > MAX_PLAIN_DIGITS) return Number.NaN;
  let value = 0;
  for (let at = start + Number(isNegative); at < end; at++) {
    const digit = bytes[at] - 48;
    if (digit < 0 || digit > 9) return Number.NaN;
    value = 10 * value + digit;
  }
  return isNegative ? -value : value;
}
