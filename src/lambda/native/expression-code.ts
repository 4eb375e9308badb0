import type { Expression, Link } from "../../arith/expression.js";
import { FLOAT_FUNCTIONS, ROUNDINGS, roundToPlaces } from "../../arith/functions.js";
import type { Numeric } from "../../arith/number.js";
import type { CodeWriter } from "./code-writer.js";
import {
  type Computed,
  DOUBLE_BINARY,
  DOUBLE_UNARY,
  type Double,
  EVEN_DIVISION,
  exactDouble,
  ifFloat,
  OPERATION_HELPERS,
  truth,
} from "./double-operations.js";
import type { Arithmetic, Scalar } from "./ir.js";

const FALL_BACK = "{ status = fallback(); break item; }";

/**
 * Writes statements that compute an expression on doubles, and returns the name of the result. Each value on the way is
 * a finite float or a safe integer; where that would not hold, the code bails out. No text of the lambda gets into it.
 */
export function emitArithmetic(
  { grammar, expression, operands, refusesRemainders }: Arithmetic,
  writer: CodeWriter,
  emitOperand: (operand: Scalar) => string,
): string {
  const isShell = grammar === "shell";
  const code = new ExpressionCode(
    writer,
    isShell,
    refusesRemainders ? { ...DOUBLE_BINARY, "/": EVEN_DIVISION } : DOUBLE_BINARY,
  );
  for (const [name, helper] of Object.entries(OPERATION_HELPERS)) writer.refer(helper, name);
  // Names that share an operand each get a copy, since one may be assigned.
  const read = new Map<Scalar, Double>();
  for (const [name, operand] of operands) {
    const variable = code.variable(read.get(operand) ?? { value: emitOperand(operand), isFloat: "m.isFloat === true" });
    read.set(operand, variable);
    code.variables.set(name, variable);
  }
  const { value, isFloat } = code.emit(expression);
  if (!isShell) writer.add(`m.isFloat = ${isFloat};`);
  return value;
}

class ExpressionCode {
  readonly variables = new Map<string, Double>();

  constructor(
    private readonly writer: CodeWriter,
    private readonly isShell: boolean,
    private readonly binary: typeof DOUBLE_BINARY,
  ) {}

  variable(first: Double): Double {
    const value = this.writer.newName("value");
    this.writer.add(`let ${value} = ${first.value}${this.isShell ? "" : `, ${value}IsFloat = ${first.isFloat}`};`);
    return { value, isFloat: this.isShell ? "false" : `${value}IsFloat` };
  }

  emit(node: Expression): Double {
    switch (node.kind) {
      case "number":
        return this.constant(node.value);
      case "name": {
        const variable = this.variables.get(node.name) as Double;
        if (this.isShell) return variable;
        this.writer.add(`if (${variable.value} !== ${variable.value}) ${FALL_BACK}`);
        return this.variable(variable);
      }
      case "unary":
        return this.declare(DOUBLE_UNARY[node.operator](this.emit(node.operand)));
      case "chain":
        return node.links.reduce((left, link) => this.link(left, link), this.emit(node.first));
      case "choice":
        return this.choose(`${this.emit(node.test).value} !== 0`, node.yes, node.no);
      case "call":
        return this.call(node);
      case "assign": {
        const variable = this.variables.get(node.name) as Double;
        const value = this.emit(node.value);
        const result = node.yields === "old" ? this.declare(variable) : value;
        this.assign(variable, value);
        return result;
      }
    }
  }

  private link(left: Double, { operator, operand }: Link): Double {
    if (operator === ",") return this.emit(operand);
    if (operator !== "&&" && operator !== "||") return this.declare(this.binary[operator](left, this.emit(operand)));
    const decided = this.constant(operator === "&&" ? 0n : 1n);
    const chosen = this.choose(`${left.value} ${operator === "&&" ? "!==" : "==="} 0`, operand, decided);
    return this.declare(truth(`${chosen.value} !== 0`));
  }

  private call({ name, operands: nodes }: Extract<Expression, { kind: "call" }>): Double {
    const operands = nodes.map((node) => this.emit(node));
    const [first, second] = operands;
    const values = operands.map((operand) => operand.value).join(", ");
    if (name === "abs") return this.declare({ ...first, value: `Math.abs(${first.value})` });
    if (name === "pow") return this.declare(DOUBLE_BINARY["**"](first, second));
    const better = (best: Double, next: Double): Double =>
      this.choose(`${next.value} ${name === "min" ? "<" : ">"} ${best.value}`, next, best);
    if (name === "min" || name === "max") return operands.reduce(better);
    if (name === "round" && second) {
      const rounded = `${this.writer.refer(roundToPlaces)}(${values})`;
      const value = `${second.isFloat} || ${second.value} < 0 ? NaN : ${first.isFloat} ? ${rounded} : ${first.value}`;
      return this.declare({ value, isFloat: first.isFloat, unchecked: true });
    }
    const rounding = ROUNDINGS.get(name);
    const helper = this.writer.refer(rounding ?? FLOAT_FUNCTIONS.get(name)?.[0]);
    return this.declare({ value: `${helper}(${values})`, isFloat: String(!rounding), unchecked: true });
  }

  private choose(condition: string, yes: Expression | Double, no: Expression | Double): Double {
    const armValue = (arm: Expression | Double): Double => ("kind" in arm ? this.emit(arm) : arm);
    const result = this.variable(this.constant(0n));
    // Some shells report an error even in the arm that they do not need, so for them both are computed.
    const [ifYes, ifNo] = this.isShell ? [armValue(yes), armValue(no)] : [];
    this.writer.branch(
      condition,
      () => this.assign(result, ifYes ?? armValue(yes)),
      () => this.assign(result, ifNo ?? armValue(no)),
    );
    return result;
  }

  private constant(constant: Numeric): Double {
    const value = exactDouble(constant);
    if (Number.isNaN(value)) this.writer.add(FALL_BACK);
    return { value: `${value}`, isFloat: `${typeof constant === "number"}` };
  }

  private assign(target: Double, { value, isFloat }: Double): void {
    this.writer.add(`${target.value} = ${value};${this.isShell ? "" : ` ${target.isFloat} = ${isFloat};`}`);
  }

  private declare(computed: Computed): Double {
    const { value, isFloat } = this.variable(computed);
    // A negative exponent is an error in one shell, and gives a float in another.
    if (this.isShell && computed.isFloat !== "false") this.writer.add(`if (${computed.isFloat}) ${FALL_BACK}`);
    const limit = ifFloat(isFloat, `${Number.MAX_VALUE}`, `${Number.MAX_SAFE_INTEGER}`);
    if (computed.unchecked) this.writer.add(`if (!(Math.abs(${value}) <= (${limit}))) ${FALL_BACK}`);
    return { value, isFloat };
  }
}
