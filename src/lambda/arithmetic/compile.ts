import { ArithmeticError } from "../../arith/error.js";
import type { Expression } from "../../arith/expression.js";
import { formatNumber } from "../../arith/format.js";
import type { Notation } from "../../arith/notation.js";
import type { Numeric } from "../../arith/number.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import type { ItemBlock } from "../../base/item-block.js";
import type { KernelOptions, Outcomes } from "../../base/outcomes.js";
import type { TemplateLambda } from "../lambda.js";
import type { Scope } from "../scope.js";
import { type RemainderListener, requireNumber, type Side } from "./evaluate-item.js";
import { NumberCell } from "./number-cell.js";
import { buildProgram, type Program } from "./program.js";
import { Runner } from "./runner.js";

export interface ArithmeticOptions extends KernelOptions {
  /** Prints floats so that `parseNumber` gives them back exactly. */
  readonly fullPrecision?: boolean;
  readonly notation?: Notation;
  /** The outcomes have numbers, and no text. */
  readonly yieldsNumbers?: boolean;
}

export interface ArithmeticLambda {
  /**
   * Set when some operand is more than a plain parameter or variable (`${#1}`, `$(wc -l <$1)`, `0x$1`): a template
   * whose value is the texts of those operands, joined by "\x1f". The caller runs it.
   */
  readonly operandTemplate?: TemplateLambda;
  /** As `Kernel.run`. With an operand template, `operands` holds its outcomes, and the run ends where they do, or sooner. */
  run(block: ItemBlock, from: number, operands?: Outcomes): Outcomes;
  /** The accumulator is the first parameter from the left, and the last from the right. */
  fold(initial: ByteString, side: Side): ReturnType<typeof createFold>;
  /** It calls `size` or `mtime`. */
  readonly readsFiles: boolean;
  readonly expression: Expression;
  /** Has `run` tell of the first division of integers that drops a remainder. */
  watchRemainders(listener: RemainderListener): void;
  /** The expression as it was read. */
  readonly code: string;
}

/** Compiles an `a` form. Its expansions are values, never text of the expression. */
export function compileArithmetic(lambda: TemplateLambda, scope: Scope, options: ArithmeticOptions): ArithmeticLambda {
  const program = { ...buildProgram(lambda, scope), notation: options.notation };
  const runner = new Runner(program, {
    ...options,
    yields: options.yields === "status" || options.yieldsNumbers ? "status" : "value",
  });
  return {
    operandTemplate: program.operandTemplate,
    readsFiles: [...program.sources.values()].some(({ kind }) => kind === "file"),
    code: program.code,
    expression: program.expression,
    watchRemainders: (listener) => runner.watchRemainders(listener),
    run: (block, from, operands) => runner.run(block, from, operands),
    fold: (initial, side) => createFold(program, parseInitial(initial), side, options),
  };
}

function createFold(program: Program, initial: Numeric, side: Side, options: ArithmeticOptions) {
  const accumulator = { cell: new NumberCell(initial), side };
  const folding = new Runner(program, { ...options, yields: "status", accumulator });
  const scanning = new Runner(program, { ...options, yields: "value", accumulator });
  return {
    /**
     * Advances over the block, and stops right after an item that fails. With `scan`, the values are the accumulators.
     * With `operands`, it runs as many items as they cover.
     */
    run: (block: ItemBlock, from: number, scan: boolean, operands?: Outcomes): Outcomes =>
      (scan ? scanning : folding).run(block, from, operands, operands && operands.from - from),
    current: (fullPrecision: boolean): ByteString => formatNumber(accumulator.cell.value, { fullPrecision }),
  };
}

function parseInitial(initial: ByteString): Numeric {
  try {
    return requireNumber(initial);
  } catch (error) {
    throw error instanceof ArithmeticError ? new UsageError(`bad initial value: ${error.message}`) : error;
  }
}
