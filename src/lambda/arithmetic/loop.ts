import { walkExpression } from "../../arith/expression.js";
import type { ItemBlock } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import { type Double, OPERATION_HELPERS } from "./double-operations.js";
import type { Accumulator } from "./evaluate-item.js";
import { assignCode, ExpressionCode } from "./expression-code.js";
import { operandCode, TOTAL } from "./operand-code.js";
import type { Program } from "./program.js";
import { lastRead, readerFor } from "./read-number.js";
import type { Results } from "./results.js";
import { prepareDigits, writeFloat, writeFullFloat, writeInteger } from "./write-number.js";

export interface LoopOptions {
  readonly prints: boolean;
  readonly terminator: number;
  readonly fullPrecision: boolean;
  readonly accumulator?: Accumulator;
}

/**
 * Runs the items `from .. to`, and returns the position of the first that it could not do exactly, or `to`.
 * It assumes room in `results` for short values, and an accumulator that a double can hold.
 */
export type Loop = (block: ItemBlock, from: number, to: number, results: Results, operands?: Outcomes) => number;

/** V8 does not optimize a function much larger than this gives. */
const MAX_NODES = 500;

/** Generates the loop for one shape of block, unless the expression is too large to gain by it. */
export function compileLoop(program: Program, options: LoopOptions, hasParameters: boolean): Loop | undefined {
  let nodes = 0;
  walkExpression(program.expression, () => nodes++);
  if (nodes > MAX_NODES) return undefined;

  const { prints, accumulator } = options;
  const operands = operandCode(program, hasParameters, accumulator?.side);
  const expression = new ExpressionCode(operands.variables);
  const result = expression.emit(program.expression);
  if (prints) prepareDigits();
  const helpers = {
    ...OPERATION_HELPERS,
    ...expression.helpers,
    accumulator,
    lastRead,
    readDecimal: readerFor(program.notation),
    writeInteger,
    writeFloat: options.fullPrecision ? writeFullFloat : writeFloat,
  };
  const source = `"use strict";
    const { ${Object.keys(helpers).join(", ")} } = helpers;
    const carried = new Float64Array(1);
    let carriedIsFloat = false;
    function runItems(block, from, to, results, operands) {
      const { statuses, starts, ends, view } = results;
      ${operands.setUp}
      let length = results.length;
      let total = carried[0], totalIsFloat = carriedIsFloat;
      let position = from;
      items: for (; position < to; position++) {
        ${operands.lines.join("\n")}
        ${expression.lines.join("\n")}
        ${resultCode(result, options)}
      }
      results.length = length;
      carried[0] = total;
      carriedIsFloat = totalIsFloat;
      return position;
    }
    return ${accumulator ? FOLD_WRAPPER : "runItems"};`;
  return new Function("helpers", source)(helpers);
}

const FOLD_WRAPPER = `(block, from, to, results, operands) => {
  carried[0] = Number(accumulator.value);
  carriedIsFloat = typeof accumulator.value === "number";
  const position = runItems(block, from, to, results, operands);
  accumulator.value = carriedIsFloat ? carried[0] : BigInt(carried[0]);
  return position;
}`;

function resultCode({ value, isFloat }: Double, { prints, terminator, accumulator }: LoopOptions): string {
  const lines = [`statuses[position] = ${prints || accumulator ? "0" : `${value} === 0 ? 1 : 0`};`];
  if (accumulator) lines.push(assignCode(TOTAL, { value, isFloat }));
  if (prints) {
    lines.push(
      "starts[position] = length;",
      `length = ${isFloat} ? writeFloat(view, length, ${value}) : writeInteger(view, length, ${value});`,
      "ends[position] = length;",
      `view.setUint8(length++, ${Number(terminator)});`,
    );
  }
  return lines.join("\n");
}
