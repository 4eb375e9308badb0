import type { Numeric } from "../../arith/number.js";
import type { BinaryOperator, UnaryOperator } from "../../arith/operators.js";

/** A value in generated code: JavaScript for a double, and for whether it stands for a float or an integer. */
export interface Double {
  readonly value: string;
  readonly isFloat: string;
}

/** An operation's result. One that is `unchecked` may be NaN, infinite, or an integer that has lost digits. */
export interface Computed extends Double {
  readonly unchecked?: boolean;
}

type Binary = (left: Double, right: Double) => Computed;

const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, exponent) => Number(1n << BigInt(exponent)));

/** What the code below calls. */
export const OPERATION_HELPERS = { integerPower, powerOfTwo };

export const DOUBLE_UNARY: Record<UnaryOperator, (operand: Double) => Computed> = {
  "+": (operand) => operand,
  "-": ({ value, isFloat }) => ({ value: `0 - ${value}`, isFloat }),
  "!": ({ value }) => truth(`${value} === 0`),
  "~": (operand) => onIntegers(`-1 - ${operand.value}`, operand, operand),
};

export const DOUBLE_BINARY: Record<BinaryOperator, Binary> = {
  "+": arithmetic("+"),
  "-": arithmetic("-"),
  "*": arithmetic("*"),
  // A quotient of safe integers never rounds up to the next integer, so truncating it is exact.
  "/": byType(
    (a, b) => `${a} / ${b}`,
    (a, b) => `Math.trunc(${a} / ${b})`,
  ),
  // On doubles, % is a call that takes longer than all else in the loop.
  "%": byType(
    (a, b) => `${a} % ${b}`,
    (a, b) => `${a} - Math.trunc(${a} / ${b}) * ${b}`,
  ),
  "**": (left, right) => {
    const isFloat = `${eitherIsFloat(left, right)} || ${right.value} < 0`;
    const operands = `${left.value}, ${right.value}`;
    return { value: `${isFloat} ? Math.pow(${operands}) : integerPower(${operands})`, isFloat, unchecked: true };
  },
  "<<": (left, right) => onIntegers(`${left.value} * powerOfTwo(${right.value})`, left, right),
  ">>": (left, right) => onIntegers(`Math.floor(${left.value} / powerOfTwo(${right.value}))`, left, right),
  "&": bitwise("&"),
  "|": bitwise("|"),
  "^": bitwise("^"),
  "<": comparison("<"),
  "<=": comparison("<="),
  ">": comparison(">"),
  ">=": comparison(">="),
  "==": comparison("==="),
  "!=": comparison("!=="),
};

/** NaN where integers leave a remainder. */
export const EVEN_DIVISION: Binary = byType(
  (a, b) => `${a} / ${b}`,
  (a, b) => `(Math.trunc(${a} / ${b}) * ${b} === ${a} ? Math.trunc(${a} / ${b}) : NaN)`,
);

/** NaN for an integer that a double cannot hold. */
export function exactDouble(value: Numeric): number {
  const double = Number(value);
  return typeof value === "number" || Number.isSafeInteger(double) ? double : Number.NaN;
}

/** Code for one of two values. Where the type is known beforehand, it has no test. */
export function ifFloat(isFloat: string, forFloat: string, forInteger: string): string {
  return isFloat === "false" || forFloat === forInteger ? forInteger : `${isFloat} ? ${forFloat} : ${forInteger}`;
}

function eitherIsFloat(left: Double, right: Double): string {
  return left.isFloat === "false" ? right.isFloat : `${left.isFloat} || ${right.isFloat}`;
}

export function truth(condition: string): Computed {
  return { value: `${condition} ? 1 : 0`, isFloat: "false" };
}

function arithmetic(operator: string): Binary {
  return byType((a, b) => `${a} ${operator} ${b}`);
}

function byType(floats: (a: string, b: string) => string, integers = floats): Binary {
  return (left, right) => {
    const isFloat = eitherIsFloat(left, right);
    const value = ifFloat(isFloat, floats(left.value, right.value), integers(left.value, right.value));
    return { value, isFloat, unchecked: true };
  };
}

function comparison(operator: string): Binary {
  return (left, right) => truth(`${left.value} ${operator} ${right.value}`);
}

/** JavaScript's operators see 32 bits, so wider integers are taken in two halves. */
function bitwise(operator: string): Binary {
  return (left, right) => {
    const [a, b] = [left.value, right.value];
    const high = `Math.floor(${a} / 2 ** 32) ${operator} Math.floor(${b} / 2 ** 32)`;
    const low = `${a} ${operator} ${b}`;
    const isNarrow = `(${a} | 0) === ${a} && (${b} | 0) === ${b}`;
    return onIntegers(`${isNarrow} ? ${low} : (${high}) * 2 ** 32 + ((${low}) >>> 0)`, left, right);
  };
}

function onIntegers(value: string, left: Double, right: Double): Computed {
  return { value: ifFloat(eitherIsFloat(left, right), "NaN", value), isFloat: "false", unchecked: true };
}

/** Math.pow does not promise exact results, even where a double could hold them. */
function integerPower(base: number, exponent: number): number {
  if (exponent >= 64) return Number.NaN;
  let result = 1;
  for (let step = 0; step < exponent; step++) result *= base;
  return result;
}

function powerOfTwo(exponent: number): number {
  return exponent >= 0 && exponent < POWERS_OF_TWO.length ? POWERS_OF_TWO[exponent] : Number.NaN;
}
