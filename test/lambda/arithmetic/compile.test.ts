import { describe, expect, test } from "vitest";
import { packByteList } from "../../../src/base/byte-list.js";
import { UsageError } from "../../../src/base/errors.js";
import { blockFrom, compile, describeOutcomes } from "./helpers.js";

const variables = { step: " 5", word: "abc", e: "vim", FNSH_INDEX: "99" };

describe.each([
  ["a short list", 1],
  ["a long list", 100],
])("%s", (_, copies) => {
  const repeat = (list) => Array(copies).fill(list).flat();

  test.each([
    ["$1+1", ["08", " -3 ", "9223372036854775807", "1.5", "0x10"], ["9", "-2", "9223372036854775808", "2.5", "17"]],
    [
      "$1*2",
      ["1+1", "a[$(x)]", "", "4"],
      ['1: not a number: "1+1"', '1: not a number: "a[$(x)]"', '1: not a number: ""', "8"],
    ],
    ["$1**2", ["-3"], ["9"]],
    ["1-$1", ["-3"], ["4"]],
    ["6/$1", ["0", "4", "4.0"], ["1: division by zero", "1", "1.5"]],
    ['"$1" + "${1}" * "2"', ["3"], ["9"]],
    ["|a b| a * $b + $1", [["3", "4"]], ["15"]],
    [
      "$1 ? $2 : $word",
      [["1", "7"], ["0", "7"], ["1"]],
      ["7", '1: not a number: "abc" from $word', "1: not a number: there is no $2"],
    ],
    ["$1 || $2", [["1", "x"]], ["1"]],
    ["step + $step + floor(e) + $FNSH_SLOT", ["x"], ["13"]],
    ["step += $1, word = step * 2, word + 1", ["1", "1"], ["13", "13"]],
    ["|n| n++, n + $1", ["1"], ["3"]],
  ])("%s", (text, items, expected) => {
    expect(describeOutcomes(compile(text, { variables }).run(blockFrom(repeat(items)), 0))).toEqual(repeat(expected));
  });

  test("a predicate that says no has no fault", () => {
    const outcomes = compile("$1 % 2", { yields: "status" }).run(blockFrom(repeat(["1", "2", "x", "0.5"])), 0);
    expect(describeOutcomes(outcomes)).toEqual(repeat([0, 1, '1: not a number: "x"', 0]));
  });

  test("values lie end to end, those of failed items too", () => {
    const { values, to } = compile("$1", { terminator: 0 }).run(blockFrom(repeat(["1", "x", "2.50"])), 0);
    expect(values.bytes.toString("latin1", values.starts[0], values.ends[to - 1] + 1)).toBe(
      repeat(["1\0", "\0", "2.5\0"]).join(""),
    );
  });

  test("the index counts from the block's first, whatever the environment holds", () => {
    const block = { ...blockFrom(repeat(["x", "x"])), firstIndex: 7 };
    expect(describeOutcomes(compile("FNSH_INDEX + $FNSH_INDEX", { variables }).run(block, 1))[0]).toBe("16");
  });

  test("operands come from the template's outcomes", () => {
    const cases = repeat([
      ["3\x1f4", 0, "34"],
      ["0\x1f2", 1, "2"],
      ["\x1f2", 127, '127: not a number: "" from $(a)'],
      ["1\x1f2\x1f3", 0, '1: not a number: "1\\x1f2\\x1f3"'],
      ["12", 0, '1: not a number: "12"'],
    ]);
    const block = blockFrom([...cases, "beyond"].map(String));
    const values = packByteList(
      cases.map(([text]) => text),
      "\n",
    );
    const statuses = Int16Array.from(cases, ([, status]) => status);
    const operands = { block, from: 0, to: cases.length, statuses, values, faults: new Map([[0, "timed out"]]) };
    statuses[0] = 124;
    const outcomes = compile("$(a) * 10 + $(b)").run(block, 0, operands);
    expect(describeOutcomes(outcomes)).toEqual(["124: timed out", ...cases.slice(1).map((entry) => entry[2])]);
  });
});

test.each([
  ["$1 + ${2} + $step", undefined],
  ["${#1} * $1", "${#1}"],
  ["0x$1 + ${1}0 - $1$2", "0x${1}|${1}0|${1}${2}"],
  ['"$1"0 + ${1}e-3 + $1.5', "${1}0|${1}e-3|${1}.5"],
  ['$1:r + $(wc -l <"$1")', '${__fnsh_m1}|$(wc -l <"$1")'],
  ["$RANDOM - $RANDOM", "${RANDOM}|${RANDOM}"],
])("the operand template of %s", (text, expected) => {
  const parts = compile(text, { variables }).operandTemplate?.parts;
  expect(parts?.map((part) => part.text ?? part).join("")).toBe(expected?.replaceAll("|", "\x1f"));
});

test.each([
  ["$1 +", "column 5: expected a value, found the end"],
  ["|n| $n:r + nope", 'column 12: unknown name "nope"'],
  ["1 + word", 'column 5: not a number: "abc" from $word'],
  ["$1 $2", 'column 4: expected an operator, found "$2"'],
  ["$1 = 2", 'column 4: "=" assigns to a variable; "==" compares'],
  ['"$1 + 1', "column 1: unterminated quote"],
  ["$1 + \\\n  * 2", 'line 2, column 3: expected a value, found "*"'],
])("%j is refused", (text, expected) => {
  expect(() => compile(text, { variables })).toThrow(new UsageError(`error in the lambda at ${expected}`));
});

test("the code shows how the lambda was read", () => {
  expect(compile("$1:r%2==0").code).toBe("($1:r % 2) == 0");
});

test("a sum of 100,000 operands works", () => {
  const lambda = compile(Array(100_000).fill("$1").join("+"));
  expect(describeOutcomes(lambda.run(blockFrom(["2"]), 0))).toEqual(["200000"]);
});

test("the deepest expression that is allowed works", () => {
  const lambda = compile(`${"0||1&&1|1^1&1==1<1<<1+1*(".repeat(200)}$1${")".repeat(200)}`);
  expect(describeOutcomes(lambda.run(blockFrom(["2"]), 0))).toEqual(["1"]);
});

test("a run stops short to keep its output small", () => {
  const { to } = compile("$1 ** 9999").run(blockFrom(Array(1000).fill("10")), 0);
  expect(to).toBeGreaterThan(0);
  expect(to).toBeLessThan(200);
});

describe("folds", () => {
  test.each([
    ["$1 - $2", "left", ["1", "2"], ["9", "7"]],
    ["$1 - $2", "right", ["1", "2"], ["-9", "11"]],
    ["$1 * $2 + $3", "right", [["2", "3"]], ["16"]],
    ["|sum a b| sum + a * b", "left", [["2", "3"]], ["16"]],
    ["$1 + $2", "left", ["1", "x", "2"], ["11", '1: not a number: "x"']],
  ])("%s from the %s", (text, side, items, expected) => {
    expect(describeOutcomes(compile(text).fold("10", side).run(blockFrom(items), 0, true))).toEqual(expected);
  });

  test("the accumulator keeps its precision and its type", () => {
    const fold = compile("$1 / $2").fold("1.0", "left");
    expect(fold.current(true)).toBe("1.0");
    fold.run(blockFrom(["3"]), 0, false);
    expect([fold.current(false), fold.current(true)]).toEqual(["0.3333333333", "0.3333333333333333"]);
  });

  test("the accumulator outgrows doubles and comes back", () => {
    const fold = compile("$1 + $2").fold("1", "left");
    fold.run(blockFrom(Array(200).fill("999999999999999")), 0, false);
    expect(fold.current(false)).toBe("199999999999999801");
    fold.run(blockFrom(Array(200).fill("-999999999999999")), 0, false);
    expect(fold.current(false)).toBe("1");
  });

  test("a bad initial value is refused", () => {
    expect(() => compile("$1").fold("1+1", "left")).toThrow(new UsageError('bad initial value: not a number: "1+1"'));
  });
});
