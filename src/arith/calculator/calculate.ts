import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import { ArithmeticError, evaluate, type Numeric, parseExpression, type Variables } from "../index.js";
import type { Holes } from "../tokens.js";
import { findSlips, type Slip } from "./slips.js";

export interface Answer {
  readonly value: Numeric;
  /** Something that the user should know about the value. */
  readonly note?: string;
}

export interface CalculateOptions {
  /** The base that the result is printed in. */
  readonly base?: number;
  /** Called before the text is evaluated, since a slip may be why that fails. */
  readonly onSlip?: (slip: Slip) => void;
  readonly exactDivision?: boolean;
  readonly holes?: Holes;
  /** How to keep a remainder, where `--float` cannot be given. */
  readonly remedy?: string;
}

const LONGEST_SHOWN_INTEGER = 10n ** 30n;

/** The value of the text, or an error whose message says where the fault is. */
export function calculate(text: ByteString, variables: Variables, options: CalculateOptions = {}): Answer {
  const { exactDivision, holes, remedy = "--float divides exactly" } = options;
  let note: string | undefined;
  const onDroppedRemainder = (dividend: bigint, divisor: bigint): void => {
    const isShort = [dividend, divisor].every((side) => side < LONGEST_SHOWN_INTEGER && -side < LONGEST_SHOWN_INTEGER);
    note ??= `integer division${isShort ? ` ${dividend}/${divisor}` : ""} dropped a remainder; ${remedy}`;
  };
  try {
    const expression = parseExpression(text, holes);
    for (const slip of findSlips(text, expression, options.base)) options.onSlip?.(slip);
    const value = evaluate(expression, variables, { exactDivision, onDroppedRemainder });
    return { value, note };
  } catch (error) {
    if (!(error instanceof ArithmeticError)) throw error;
    throw new FnshError(`${error.message} at column ${(error.position ?? 0) + 1} of ${show(text)}`);
  }
}
