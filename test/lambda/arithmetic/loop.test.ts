import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { FLOAT_FUNCTIONS, ROUNDINGS } from "../../../src/arith/functions.js";
import { ArithmeticError, evaluate, formatNumber, parseExpression } from "../../../src/arith/index.js";
import { BINARY_OPERATORS } from "../../../src/arith/operators.js";
import { evaluateItem, requireNumber } from "../../../src/lambda/arithmetic/evaluate-item.js";
import { SEED } from "../../support/index.js";
import { blockFrom, compile, describeOutcomes } from "./helpers.js";

vi.mock("../../../src/lambda/arithmetic/evaluate-item.js", { spy: true });

const edge = fc
  .tuple(fc.constantFrom(31n, 32n, 52n, 53n, 63n), fc.bigInt(-2n, 2n), fc.constantFrom("", "-"))
  .map(([bits, offset, sign]) => `${sign}${2n ** bits + offset}`);
const decimal = fc
  .tuple(fc.oneof(fc.integer(), fc.maxSafeInteger()), fc.nat(12))
  .map(([digits, places]) => (digits / 10 ** places).toFixed(places));
const float = fc.double({ noNaN: true, noDefaultInfinity: true }).map(String);
const junk = fc.string({ unit: fc.constantFrom(..."0119.-+eEx \t\r:/"), maxLength: 6 });
const small = fc.integer({ min: -9, max: 9 }).map(String);
const operand = fc.oneof(
  small,
  small,
  fc.integer().map(String),
  fc.maxSafeInteger().map(String),
  edge,
  decimal,
  float,
  junk,
);

const operators = [
  ...Object.keys(BINARY_OPERATORS).filter((operator) => operator !== "**" && operator !== "<<"),
  "&&",
  "||",
  ",",
];
const { expression } = fc.letrec((tie) => {
  const inner = tie("expression");
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom(
        "a",
        "b",
        "a",
        "b",
        "0",
        "1",
        "2",
        "3",
        "0.5",
        "2.0",
        "1e300",
        "4294967296",
        "9007199254740993",
        "a++",
      ),
      {
        weight: 5,
        arbitrary: fc.tuple(inner, fc.constantFrom(...operators), inner).map((parts) => `(${parts.join(" ")})`),
      },
      fc
        .tuple(inner, fc.constantFrom("**", "<<"), inner)
        .map((parts) => `(${parts[0]} ${parts[1]} (${parts[2]} % 70))`),
      fc
        .tuple(
          fc
            .constantFrom("-", "+", "!", "~", "abs", ...FLOAT_FUNCTIONS.keys(), ...ROUNDINGS.keys())
            .filter((name) => !["atan2", "hypot"].includes(name)),
          inner,
        )
        .map(([name, x]) => `${name}((${x}))`),
      fc
        .tuple(fc.constantFrom("min", "max", "atan2", "hypot", "log", "round", "pow"), inner, inner)
        .map(([name, x, y]) => `${name}(${x}, ${y} % 9)`),
      fc.tuple(inner, inner, inner).map(([x, y, z]) => `(${x} ? ${y} : ${z})`),
      inner.map((x) => `(b = ${x})`),
    ),
  };
});

/** The evaluator alone, with none of the lambda's own reading and writing. */
function expected(tree, [a, b], fullPrecision) {
  const assigned = new Map();
  const get = (name) => assigned.get(name) ?? requireNumber({ a, b }[name]);
  try {
    return formatNumber(evaluate(tree, { get, set: assigned.set.bind(assigned) }), { fullPrecision });
  } catch (error) {
    if (!(error instanceof ArithmeticError)) throw error;
    return `1: ${error.message}`;
  }
}

const pairs = fc.sample(fc.tuple(operand, operand), { seed: SEED, numRuns: 200 });

test("the loop agrees with the evaluator", () => {
  const block = blockFrom(pairs);
  fc.assert(
    fc.property(expression, fc.boolean(), (text, fullPrecision) => {
      const tree = parseExpression(text);
      const outcomes = compile(`|a b| ${text}`, { fullPrecision }).run(block, 0);
      expect(describeOutcomes(outcomes)).toEqual(pairs.map((pair) => expected(tree, pair, fullPrecision)));
    }),
    { seed: SEED, numRuns: 200 },
  );
});

test("the loop folds as the evaluator does", () => {
  const items = pairs.map(([item]) => item);
  const block = blockFrom(items);
  fc.assert(
    fc.property(expression, fc.constantFrom("left", "right"), (body, side) => {
      const text = `(${body}) % 9007199254740991`;
      const tree = parseExpression(text);
      let total = "1";
      const totals = items.map((item) => {
        const next = expected(tree, side === "left" ? [total, item] : [item, total], true);
        if (!next.startsWith("1: ")) total = next;
        return next;
      });
      const fold = compile(`|a b| ${text}`, { fullPrecision: true }).fold("1", side);
      const actual = [];
      while (actual.length < items.length) actual.push(...describeOutcomes(fold.run(block, actual.length, true)));
      expect(actual).toEqual(totals);
    }),
    { seed: SEED, numRuns: 50 },
  );
});

test("the loop reads and prints numbers as the evaluator does", () => {
  const quotient = fc
    .tuple(fc.maxSafeInteger(), fc.nat(60), fc.constantFrom(1, 3, 1000))
    .map(([top, bits, bottom]) => String(top / 2 ** bits / bottom));
  const items = fc.sample(fc.oneof(operand, decimal, quotient), { seed: SEED, numRuns: 30_000 });
  const tree = parseExpression("a");
  const [lambda, block] = [compile("$1"), blockFrom(items)];
  let actual = [];
  while (actual.length < items.length) actual = actual.concat(describeOutcomes(lambda.run(block, actual.length)));
  expect(actual).toEqual(items.map((item) => expected(tree, [item], false)));
});

test.each([
  ["$1 % 2 == 0", "7", 0],
  ["$1 * $1 & 255", "5000000", 0],
  ["round(sqrt($1), 2) + max($1, 2)", " 12.5", 0],
  ["$1 > 0 ? 1 << $1 : $2", "40", 0],
  ["x = $1 / 2, x ** 2", "-1e3", 0],
  ["$1 * $1", "4294967296", 1],
])("%s for %j goes to the evaluator %i times", (text, item, times) => {
  vi.mocked(evaluateItem).mockClear();
  compile(text).run(blockFrom([item]), 0);
  expect(evaluateItem).toHaveBeenCalledTimes(times);
});
