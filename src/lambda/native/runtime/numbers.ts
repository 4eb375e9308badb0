import { indexAt } from "../../../base/item-block.js";
import { bailOut, type Machine } from "./machine.js";
import { isDigit, readDecimal, readNumber } from "./read-number.js";
import { putText } from "./text.js";

const MINUS = 0x2d;
const ZERO = 0x30;
/** A longer one is left to the shell, even if it is mostly leading zeros. */
const LONGEST_NUMBER = 19;

/** Digits after an optional minus. Leading zeros mean nothing. */
export function decimal(m: Machine, start: number, end: number): number {
  const value = readNumber(m, start, end, readDecimal);
  const isBare = (isDigit(m.bytes[start]) || m.bytes[start] === MINUS) && isDigit(m.bytes[end - 1]);
  return isBare && !m.isFloat && !Number.isNaN(value) && end - start <= LONGEST_NUMBER ? value : bailOut();
}

/** No shell takes this number for octal. */
export function requireNoOctal({ bytes }: Machine, start: number, end: number): void {
  if (end - start > 1 && bytes[bytes[start] === MINUS ? start + 1 : start] === ZERO) bailOut();
}

export function putInBase(m: Machine, value: number, base: number): void {
  putText(m, nonNegative(m, value).toString(base));
}

export function itemIndex(m: Machine): number {
  m.isFloat = false;
  return indexAt(m.block, m.position);
}

export function nonNegative(_: Machine, value: number): number {
  return value >= 0 ? value : bailOut();
}

export function exitStatus(_: Machine, value: number): number {
  return value >= 0 && value <= 255 ? value : bailOut();
}
