import fc from "fast-check";
import { expect, test } from "vitest";
import { groupByRoom } from "../../src/items/groups/batch.js";
import { cutBlocks } from "../../src/items/groups/bytes.js";
import { groupByCount } from "../../src/items/groups/counted.js";
import { splitItems } from "../../src/items/lines/split.js";
import { splitFields } from "../../src/items/table/fields.js";
import { SEED } from "../support/index.js";
import { chunksOf, collect } from "./records-support.js";

const lines = fc.array(fc.string({ unit: fc.constantFrom(..."ab:\xff") }), { maxLength: 60, size: "max" });
const small = fc.integer({ min: 1, max: 30 });
const textOf = (list: string[]) => list.map((line) => `${line}\n`).join("");
const itemsOf = (text: string, size?: number) => splitItems(chunksOf(text, size), { terminator: 10, raw: true });
const always = (check: (list: string[], chunk: number, size: number) => Promise<void>) =>
  fc.assert(fc.asyncProperty(lines, small, small, check), { seed: SEED });

test.each([":", "::", "a:a"])("fields split at %s as strings do", (separator) =>
  always(async (list, chunk) => {
    const { parameters } = await collect(splitFields(itemsOf(textOf(list), chunk), separator));
    expect(parameters).toEqual(list.map((line) => line.split(separator)));
  }),
);

test("counted groups have their items' text and fields", () =>
  always(async (list, chunk, size) => {
    const { items } = await collect(groupByCount(splitFields(itemsOf(textOf(list), chunk), ":"), size, 10));
    const groups = Array.from({ length: Math.ceil(list.length / size) }, (_, at) =>
      list.slice(at * size, (at + 1) * size),
    );
    expect(items).toEqual(
      groups.map((group, at) => ({ text: group.join("\n"), parameters: group.join(":").split(":"), index: at + 1 })),
    );
  }));

test("batches fit, lose nothing, and are enough for every job", () =>
  always(async (list, chunk, jobs) => {
    const options = { bytes: 100, jobs, terminator: 10, patienceMs: 60_000 };
    const { parameters, texts } = await collect(groupByRoom(itemsOf(textOf(list), chunk), options));
    expect(parameters.flat()).toEqual(list);
    expect(texts).toEqual(parameters.map((batch) => batch.join("\n")));
    expect(parameters.length).toBeGreaterThanOrEqual(Math.min(jobs, list.length));
    for (const batch of parameters) expect(batch.join("").length + 9 * batch.length).toBeLessThanOrEqual(100);
  }));

test("the items before a fault are given out", async () => {
  const expected = { parameters: [["a", "b"]], error: expect.stringContaining("line 3") };
  expect(await collect(groupByCount(itemsOf("a\nb\n\0"), 5, 10))).toMatchObject(expected);
  const options = { bytes: 100, jobs: 1, terminator: 10, patienceMs: 60_000 };
  expect(await collect(groupByRoom(itemsOf("a\nb\n\0"), options))).toMatchObject(expected);
});

test("blocks hold as many whole lines as fit", () =>
  always(async (list, chunk, size) => {
    const expected: string[] = [];
    for (const line of list) {
      if (expected.length > 0 && `${expected.at(-1)}${line}\n`.length <= size)
        expected[expected.length - 1] += `${line}\n`;
      else expected.push(`${line}\n`);
    }
    const { items } = await collect(cutBlocks(chunksOf(textOf(list), chunk), size, 10));
    expect(items).toEqual(expected.map((text, at) => ({ text, parameters: [], index: at + 1 })));
  }));

test("a block keeps its bytes, and a last line with no newline", async () => {
  expect((await collect(cutBlocks(chunksOf("\xef\xbb\xbfa\r\n\0b"), 6, 10))).texts).toEqual([
    "\xef\xbb\xbfa\r\n",
    "\0b",
  ]);
});
