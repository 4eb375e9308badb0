import fc from "fast-check";
import { expect, test } from "vitest";
import { formatNumber } from "../../../src/arith/format.js";
import { readOperand } from "../../../src/arith/operand.js";
import { scripts } from "../../support/index.js";
import { blockFrom, compile, describeOutcomes } from "./helpers.js";

function read(cells, notation) {
  return describeOutcomes(compile("$1", { notation, fullPrecision: true }).run(blockFrom(cells), 0));
}

test.each([
  ["95%", "95"],
  ["-2,5 %", "-2.5"],
  ["0B", "0"],
  ["0Bi", "0"],
  ["4.0K", "4096.0"],
  ["900M", "943718400"],
  ["1,5Gi", "1610612736.0"],
  [" 2 TiB ", "2199023255552"],
  ["1,023.5K", "1048064.0"],
  ["9E", "10376293541461622784"],
  ["1e3", "1000.0"],
  ["0x1B", "27"],
  ["0B1", "1"],
])("the cell %j is %s", (cell, value) => {
  expect(read([cell], {})).toEqual([value]);
});

test.each(["5m", "3k", "3kB", "3KB", "3MB", "K", "%", "5%i", "5KK", "5i", "5iB", "0x1K", "1,500K"])(
  "the cell %j is refused",
  (cell) => {
    expect(read([cell], {})[0]).toMatch(new RegExp(`^1: .*"${cell}"`));
  },
);

test.each([
  ["100K", "102400"],
  ["1.5GiB", "1610612736.0"],
  ["$1 / 2Mi", "2"],
  ["0x1B + 1E3", "1027.0"],
])("the lambda %j gives %s", (lambda, value) => {
  expect(describeOutcomes(compile(lambda, { fullPrecision: true }).run(blockFrom(["4194304"]), 0))).toEqual([value]);
});

test.each([
  ["$1 > 100k", /"100k"; only units such as K/],
  ["$1 > 100MB", /"100MB"; only units such as K/],
  ["$1 > 1E", /not a number: "1E"$/],
  ['$1 > 1 && $2 == "paid"', /filter with \[\[ \$2 == paid \]\]$/],
  ["|status| status != paid", /filter with \[\[ \$status != paid \]\]$/],
  ["$1 > limit", /unknown name "limit"$/],
])("the lambda %j is refused", (lambda, message) => {
  expect(() => compile(lambda, {})).toThrow(message);
});

test("generated code reads a cell as the evaluator does", () => {
  const piece = fc.constantFrom(..."0179.,- ex", "000", "9007199254");
  const unit = fc.constantFrom("", "%", "B", "K", "Mi", "GiB", "E", "kB", "i", "K ");
  const cell = fc.tuple(fc.string({ unit: piece, maxLength: 4 }), unit).map((parts) => parts.join(""));
  const notation = fc.constantFrom({}, { decimal: "," }, { decimal: "." });
  fc.assert(
    fc.property(fc.array(cell, { minLength: 200, maxLength: 200 }), notation, (cells, given) => {
      expect(read(cells, given)).toEqual(cells.map((one) => evaluated(one, given)));
    }),
    { numRuns: 40, endOnFailure: true },
  );
});

function evaluated(cell, notation) {
  try {
    const value = readOperand(cell, notation);
    return typeof value === "object" ? `1: ${value.fault}` : formatNumber(value, { fullPrecision: true });
  } catch (error) {
    return `1: ${error.message}`;
  }
}

scripts([
  [
    "the sizes that ls -lh prints sort as the files do",
    "truncate -s 1500M c; truncate -s 900M b; truncate -s 4100 a; : >0; ls -lhr [0abc] | fnsh sortbya --words '$5' | sed 's/.* //' | xargs",
    "0 a b c",
  ],
  [
    "an operand from a template may have a unit, but a whole line and JSON may not",
    `fnsh mapa --words '\${1#x}' x2K; fnsh mapa '$1' 2K 2>&1; echo '["2K"]' | fnsh mapa --jsonl '$1' 2>/dev/null; echo $?`,
    '2048\nfnsh: item 1: not a number: "2K"\n1',
  ],
  [
    "a unit that may mean 1000 says so",
    "fnsh mapa --words '$1' 3kB 2>&1",
    'fnsh: item 1: not a number: "3kB"; only units such as K, Mi and GiB are sure to mean powers of 1024',
  ],
]);
