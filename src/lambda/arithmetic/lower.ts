import { walkExpression } from "../../arith/expression.js";
import { type ByteList, packByteList } from "../../base/byte-list.js";
import { viewOf } from "../../base/bytes.js";
import type { KernelOptions, Outcomes } from "../../base/outcomes.js";
import { call, compute, data, number, range, type Scalar, type Step, type Text } from "../native/ir.js";
import type { FileQuestion } from "../native/runtime/file-numbers.js";
import { FULL, type Machine } from "../native/runtime/machine.js";
import { type DecimalReader, readerFor, readNumber } from "../native/runtime/read-number.js";
import { prepareDigits, putFullNumber, putNumber } from "../native/runtime/write-number.js";
import { type Accumulator, ownOffset } from "./evaluate-item.js";
import { readFileNumber } from "./files.js";
import { NumberCell } from "./number-cell.js";
import { FIELD_SEPARATOR, type Program, type Source } from "./program.js";

export interface RunOptions extends KernelOptions {
  readonly fullPrecision?: boolean;
  readonly yieldsNumbers?: boolean;
  readonly refusesRemainders?: boolean;
  readonly accumulator?: Accumulator;
}

/** What generated code needs of the run that is under way. */
export interface RunState {
  /** Runs the machine's item by the evaluator, and returns its status. */
  readonly evaluate: () => number;
  faults: Map<number, string>;
  /** The results by position, if numbers are asked for. */
  doubles: Float64Array;
  operands: Outcomes | undefined;
  shift: number;
  /** The values of `operands`. */
  fields: ByteList;
  view: DataView;
}

const SEPARATOR = FIELD_SEPARATOR.charCodeAt(0);
/** V8 does not optimize a function much larger than this gives. */
const MAX_NODES = 500;

/** The steps for an item. The number of its parameters matters only to a fold from the right. */
export function lowerProgram(program: Program, parameterCount: number, options: RunOptions, state: RunState): Step[] {
  const evaluated: Step[] = [{ kind: "setStatus", value: compute(state.evaluate) }];
  let nodes = 0;
  walkExpression(program.expression, () => nodes++);
  if (nodes > MAX_NODES) return evaluated;
  const computed = [lowerResult(lowerValue(program, parameterCount, options, state), options, state)];
  if (program.fieldCount === 0) return computed;
  // An operand's fault counts even where the expression does not reach that operand.
  return [{ kind: "if", test: compute(hasOperandFault, data(state)), yes: evaluated, no: computed }];
}

function lowerValue(
  program: Program,
  parameterCount: number,
  { accumulator, refusesRemainders }: RunOptions,
  state: RunState,
): Scalar {
  const reader = data(readerFor(program.notation));
  // `$1 * $1` reads its digits once.
  const parameters: Scalar[] = [];
  const lowerSource = (source: Source): Scalar => {
    switch (source.kind) {
      case "parameter": {
        const own = ownOffset(source.offset, parameterCount, accumulator);
        if (typeof own !== "number") return compute(load, data(own));
        const text: Text = { kind: "parameter", position: own + 1 };
        parameters[own] ??= { kind: "parsed", text, helper: "readNumber", args: [reader] };
        return parameters[own];
      }
      case "field": {
        const text = range(findField, data(state), number(source.offset), number(program.fieldCount));
        return { kind: "parsed", text, source: state, helper: readField, args: [reader, data(state)] };
      }
      case "file": {
        const { path, question } = source;
        if (path.kind === "field") {
          const text = range(findField, data(state), number(path.offset), number(program.fieldCount));
          return compute(readFileOfField, text, data(question), data(state));
        }
        const own = ownOffset(path.offset, parameterCount, accumulator);
        if (typeof own !== "number") return number(Number.NaN);
        return compute(readFileNumber, { kind: "parameter", position: own + 1 }, data(question));
      }
      case "index":
        return compute("itemIndex");
      case "constant":
        return compute(load, data(new NumberCell(source.value)));
      case "fault":
        return number(Number.NaN);
    }
  };
  const operands = new Map([...program.sources].map(([name, source]) => [name, lowerSource(source)]));
  return { kind: "arithmetic", grammar: "fnsh", expression: program.expression, operands, refusesRemainders };
}

function lowerResult(value: Scalar, options: RunOptions, state: RunState): Step {
  const { accumulator, yields, fullPrecision, yieldsNumbers } = options;
  if (yieldsNumbers) return call(keep, value, data(state));
  const put = fullPrecision ? putFullNumber : putNumber;
  const prints = yields === "value";
  if (prints) prepareDigits();
  if (accumulator) return call(accumulate, value, data(accumulator.cell), data(state), ...(prints ? [data(put)] : []));
  return prints ? call(put, value) : { kind: "succeedIf", test: value };
}

function load(m: Machine, cell: NumberCell): number {
  m.isFloat = cell.isFloat;
  return cell.double;
}

function keep(m: Machine, value: number, { doubles }: RunState): void {
  doubles[m.position] = value;
}

/** A fold's run ends after the item that failed. */
function accumulate(m: Machine, value: number, cell: NumberCell, { faults }: RunState, put?: typeof putNumber): void {
  if (faults.size > 0) throw FULL;
  put?.(m, value);
  cell.double = value;
  cell.isFloat = m.isFloat;
}

export function fieldsOf(operands?: Outcomes): Pick<RunState, "operands" | "fields" | "view"> {
  const fields = operands?.values ?? packByteList([]);
  return { operands, fields, view: viewOf(fields.bytes) };
}

function hasOperandFault(m: Machine, { operands, shift }: RunState): boolean {
  return operands?.faults?.has(m.position + shift) === true;
}

/** The range of one of the `count` fields of the operand template's value. A separator too many makes it empty. */
function findField(m: Machine, { fields, shift }: RunState, offset: number, count: number): number {
  let start = fields.starts[m.position + shift];
  m.end = fields.ends[m.position + shift];
  if (count === 1) return start;
  let field = 0;
  for (let at = start, limit = m.end; at < limit; at++) {
    if (fields.bytes[at] !== SEPARATOR) continue;
    if (field++ === offset) m.end = at;
    if (field === offset) start = at + 1;
  }
  return field + 1 === count ? start : m.end;
}

function readFileOfField(m: Machine, start: number, end: number, question: FileQuestion, { fields }: RunState): number {
  return readFileNumber(m, start, end, question, fields.bytes);
}

function readField(m: Machine, start: number, end: number, read: DecimalReader, { fields }: RunState): number {
  return readNumber(m, start, end, read, fields.bytes);
}
