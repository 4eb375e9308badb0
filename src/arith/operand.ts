import { show } from "../argv/visible.js";
import { type ByteString, toBuffer } from "../base/bytes.js";
import { ArithmeticError } from "./error.js";
import { parseLiteral, parseNumber } from "./literal.js";
import { type Notation, plainSpelling } from "./notation.js";
import { checkFloat, checkInteger, type Numeric } from "./number.js";
import { findUnit, UNIT_FACTORS } from "./units.js";

/** An operand that is not a number, as against an operation that has no result. */
export interface BadOperand {
  readonly fault: string;
}

/** The number that an operand spells. With a notation it is a table's cell, and may have other marks and a unit. */
export function readOperand(text: ByteString, notation?: Notation): Numeric | BadOperand {
  if (!notation) return parseNumber(text) ?? notANumber(text);
  // In another base, the B of 0x1B is a digit.
  const unit = /^\s*[-+]?0[xob][\da-f]/i.test(text) ? text.length : findUnit(toBuffer(text), 0, text.length);
  const plain = plainSpelling(text.slice(0, unit), notation);
  if (plain === undefined) return wrongMark(text, notation);
  const value = parseNumber(plain);
  if (value === undefined) return notACell(text);
  const factor = unit < text.length ? UNIT_FACTORS[text.charCodeAt(unit)] : 1;
  return typeof value === "bigint" ? checkInteger(value * BigInt(factor)) : checkFloat(value * factor);
}

/** A literal in a lambda, where a size is written as in a cell: `100K`, `1.5GiB`. A final `E` is more likely half an exponent. */
export function parseSizeLiteral(text: ByteString): Numeric | undefined {
  if (!/^[\d.]+[kmgtp]i?b?$/i.test(text)) return parseLiteral(text);
  const value = readOperand(text, {});
  if (typeof value === "object") throw new ArithmeticError(value.fault);
  return value;
}

export function notANumber(text: ByteString): BadOperand {
  return { fault: `not a number: ${show(text)}` };
}

function notACell(text: ByteString): BadOperand {
  const { fault } = notANumber(text);
  const looksLikeSize = /^\s*[\d.,]*\d ?[kmgt]i?b?\s*$/i.test(text);
  return {
    fault: looksLikeSize ? `${fault}; only units such as K, Mi and GiB are sure to mean powers of 1024` : fault,
  };
}

function wrongMark(text: ByteString, { decimal }: Notation): BadOperand {
  if (decimal) return { fault: `not a number with a decimal comma: ${show(text)}` };
  return { fault: `${show(text)} may have a decimal comma or be thousands: say which with --decimal , or --decimal .` };
}
