import fc from "fast-check";
import { expect } from "vitest";
import { readJsonLines } from "../../../src/items/json/lines.js";
import { splitItems } from "../../../src/items/lines/split.js";
import { fuzz, mutated } from "../../fuzz/harness.js";
import { chunksOf, collect } from "../records-support.js";

const KEYS = ['"a"', '"b"', '"a"', '"\\u0061"', '"b-c"', '"long key"'];
const VALUES = ["1", "-0.5e3", '""', '"x\\",\\"a\\":"', "null", "true", "[1, {}]", '{"c":2}', "12345"];

async function lastRecord(lines: string[]) {
  const bad: string[] = [];
  const onBad = (_: number, problem: string) => bad.push(problem);
  const blocks = splitItems(chunksOf(`${lines.join("\n")}\n`), { terminator: 10 });
  const { parameters } = await collect(readJsonLines(blocks, { names: ["a", "b", "b_c"], found: [], onBad }));
  return { bad, parameters: parameters.slice(lines.length - 1) };
}

const pairs = fc
  .tuple(fc.array(fc.constantFrom(...KEYS), { maxLength: 4 }), fc.constantFrom("", " "))
  .chain(([keys, space]) => {
    const line = fc
      .array(fc.constantFrom(...VALUES), { minLength: 4, maxLength: 4 })
      .map((values) => `{${keys.map((key, at) => `${key}:${space}${values[at]}`).join(`,${space}`)}}${space}`);
    return fc.tuple(line, mutated(line, fc.constantFrom("", ...'ab",:{}1 \\')));
  });

fuzz("a line is read alike alone, and after one whose shape it may have", 3000, pairs, async ([first, second]) => {
  expect(await lastRecord([first, second])).toEqual(await lastRecord([second]));
});
