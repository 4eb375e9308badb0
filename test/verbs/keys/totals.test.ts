import fc from "fast-check";
import { expect, test } from "vitest";
import { entryAt, packByteList } from "../../../src/base/byte-list.js";
import { printTotals } from "../../../src/verbs/keys/print.js";
import { KeyTotals } from "../../../src/verbs/keys/totals.js";

const ALL = ["sum", "mean", "min", "max"] as const;

function totalsOf(rows) {
  const doubles = Float64Array.from(rows, ([, value]) =>
    typeof value === "bigint" && !Number.isSafeInteger(Number(value)) ? Number.NaN : Number(value),
  );
  const numbers = ALL.map(() => ({ doubles, longAt: (position) => rows[position][1] }));
  const totals = new KeyTotals(ALL);
  totals.add({ values: packByteList(rows.map(([key]) => key)), numbers, from: 0, to: rows.length } as never);
  return totals;
}

function linesOf(totals) {
  const lines: string[] = [];
  for (const { list, to } of printTotals(totals)) for (let row = 0; row < to; row++) lines.push(entryAt(list, row));
  return lines;
}
const sumOf = (values) => totalsOf(values.map((value) => ["", value])).resultOf(0, 0);

const near = (base: bigint) => fc.bigInt(base - 3n, base + 3n);
const integer = fc.oneof(fc.bigInt(-9n, 9n), ...[2n ** 53n, -(2n ** 53n), 2n ** 110n, -(10n ** 400n)].map(near));
const float = fc.oneof(
  fc.double({ noNaN: true, noDefaultInfinity: true }),
  fc.integer().map((cents) => cents / 100),
);

test("tables of any parts, merged, print as one table does, in any order of the items", () => {
  const row = fc.tuple(fc.constantFrom("", "a", "b", "a longer key"), fc.oneof(integer, float, float));
  fc.assert(
    fc.property(fc.array(fc.array(row, { maxLength: 20 })), (parts) => {
      const merged = new KeyTotals(ALL);
      for (const part of parts) merged.absorb(structuredClone(totalsOf(part).snapshot()));
      const expected = linesOf(totalsOf(parts.flat()));
      expect(linesOf(merged)).toEqual(expected);
      expect(linesOf(totalsOf(parts.flat().reverse())).sort()).toEqual(expected.sort());
    }),
    { numRuns: 300 },
  );
});

test("a snapshot holds keys that fill several pages", () => {
  const totals = totalsOf(Array.from({ length: 5000 }, (_, row) => [`${row}`.padEnd(40, "."), row]));
  const copy = new KeyTotals(ALL);
  copy.absorb(structuredClone(totals.snapshot()));
  expect(linesOf(copy)).toEqual(linesOf(totals));
  expect(copy.size).toBe(5000);
});

test("integers stay exact", () => {
  fc.assert(
    fc.property(fc.array(integer, { minLength: 1, maxLength: 40 }), (values) => {
      const totals = totalsOf(values.map((value) => ["", value]));
      const [sum, min, max] = [0, 2, 3].map((column) => totals.resultOf(0, column));
      const sorted = values.toSorted((one, other) => Number(one > other) - Number(one < other));
      expect([sum, min, max].map(BigInt)).toEqual([
        values.reduce((one, other) => one + other),
        sorted[0],
        sorted.at(-1),
      ]);
    }),
  );
});

test("floats that cancel leave the rest untouched", () => {
  fc.assert(
    fc.property(fc.array(float, { maxLength: 30 }), fc.double({ min: 1e-320, max: 0.9, noNaN: true }), (big, rest) => {
      expect(sumOf([...big, rest, ...big.map((value) => -value)])).toBe(rest);
    }),
  );
});

test("a sum is rounded once, to the nearest float", () => {
  expect(sumOf([1, 2 ** -53])).toBe(1);
  expect(sumOf([1, 2 ** -53, 2 ** -900])).toBe(1 + 2 ** -52);
  expect(sumOf([Number.MAX_VALUE, Number.MAX_VALUE])).toBe(2n * BigInt(Number.MAX_VALUE));
});

test("prices add up to what a ledger has", () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1e9 }), fc.integer({ min: 1, max: 300 }), (cents, count) => {
      const [line] = linesOf(totalsOf(Array(count).fill(["", cents / 100])));
      expect(line.split("\t").slice(1, 3)).toEqual([`${(cents * count) / 100}`, `${cents / 100}`]);
    }),
    { numRuns: 300 },
  );
});
