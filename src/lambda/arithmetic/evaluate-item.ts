import { spellOut } from "../../argv/visible.js";
import { ArithmeticError } from "../../arith/error.js";
import { evaluate } from "../../arith/evaluate.js";
import type { Notation } from "../../arith/notation.js";
import type { Numeric } from "../../arith/number.js";
import { type BadOperand, notANumber, readOperand } from "../../arith/operand.js";
import { type ByteList, entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { type ItemBlock, indexAt } from "../../base/item-block.js";
import { lastRead, readDecimal } from "../native/runtime/read-number.js";
import { requireFileNumber } from "./files.js";
import type { NumberCell } from "./number-cell.js";
import { FIELD_SEPARATOR, type Program, type Source, type TextSource } from "./program.js";

export type Side = "left" | "right";

export type RemainderListener = (dividend: bigint, divisor: bigint) => void;

export interface Accumulator {
  readonly cell: NumberCell;
  readonly side: Side;
}

/** The exact value of one item. */
export function evaluateItem(
  program: Program,
  block: ItemBlock,
  position: number,
  operandText?: ByteString,
  accumulator?: Accumulator,
  onRemainder?: RemainderListener,
): Numeric | BadOperand {
  const { parameters } = block;
  const first = parameters ? parameters.firsts[position] : position;
  const count = parameters ? parameters.firsts[position + 1] - first : 1;
  const readPath = (source: TextSource): ByteString => {
    if (source.kind === "field") {
      const fields = program.fieldCount === 1 ? [operandText ?? ""] : (operandText ?? "").split(FIELD_SEPARATOR);
      if (fields.length === program.fieldCount) return fields[source.offset];
      throw new ArithmeticError(`the path of ${spellOut(source.spelling)}, or another operand, holds the byte 0x1f`);
    }
    const own = ownOffset(source.offset, count, accumulator);
    if (typeof own !== "number") throw new ArithmeticError(`$${source.offset + 1} is the accumulator, and no path`);
    if (own >= count) throw new ArithmeticError(`not a path: there is no $${source.offset + 1}`);
    return entryAt(parameters?.list ?? block.items, first + own);
  };
  const read = (source: Source): Numeric | BadOperand => {
    switch (source.kind) {
      case "parameter": {
        const own = ownOffset(source.offset, count, accumulator);
        if (typeof own !== "number") return own.value;
        if (own >= count) throw new ArithmeticError(`not a number: there is no $${source.offset + 1}`);
        return readEntry(parameters?.list ?? block.items, first + own, program.notation);
      }
      case "field": {
        const fields = operandText?.split(FIELD_SEPARATOR) ?? [];
        // A separator inside an operand would move the others, and so give them values that are not theirs.
        if (fields.length !== program.fieldCount) return notANumber(operandText ?? "");
        if (fields[source.offset] === "") return { fault: `not a number: "" from ${spellOut(source.spelling)}` };
        return readOperand(fields[source.offset], program.notation);
      }
      case "file":
        return requireFileNumber(readPath(source.path), source.question);
      case "index":
        return BigInt(indexAt(block, position));
      case "constant":
        return source.value;
      case "fault":
        throw new ArithmeticError(source.message);
    }
  };
  // Assignments end with the item.
  let assigned: Map<string, Numeric> | undefined;
  // Every item of a list may be bad, and an exception costs more than the rest of the expression. So a bad operand
  // is noted and taken for 1, and whatever comes of that is dropped.
  let bad: BadOperand | undefined;
  try {
    const result = evaluate(
      program.expression,
      {
        get: (name) => {
          const value = assigned?.get(name) ?? read(program.sources.get(name) as Source);
          if (typeof value !== "object") return value;
          bad ??= value;
          return 1n;
        },
        set: (name, value) => {
          assigned = (assigned ?? new Map()).set(name, value);
        },
      },
      { onDroppedRemainder: onRemainder && ((dividend, divisor) => bad ?? onRemainder(dividend, divisor)) },
    );
    return bad ?? result;
  } catch (error) {
    if (bad && error instanceof ArithmeticError) return bad;
    throw error;
  }
}

export function requireNumber(text: ByteString): Numeric {
  const value = readOperand(text);
  if (typeof value === "object") throw new ArithmeticError(value.fault);
  return value;
}

/** Which of an item's `count` parameters is the lambda's at `offset`, unless that is the accumulator. */
export function ownOffset(offset: number, count: number, accumulator: Accumulator | undefined): number | NumberCell {
  if (accumulator && offset === (accumulator.side === "left" ? 0 : count)) return accumulator.cell;
  return accumulator?.side === "left" ? offset - 1 : offset;
}

/** A sum that has outgrown doubles comes here for every item, so the common operand makes no string. */
function readEntry(list: ByteList, entry: number, notation: Notation | undefined): Numeric | BadOperand {
  const isFloat = readDecimal(list.bytes, list.starts[entry], list.ends[entry]);
  if (Number.isNaN(lastRead[0]) || (isFloat && notation?.decimal)) return readOperand(entryAt(list, entry), notation);
  return isFloat ? lastRead[0] : BigInt(lastRead[0]);
}
