import fc from "fast-check";
import { expect, test } from "vitest";
import { entryAt, packByteList } from "../../src/base/byte-list.js";
import { toBuffer } from "../../src/base/bytes.js";
import { CsvScanner } from "../../src/items/csv/scanner.js";
import { rowAt } from "../../src/items/table/table.js";
import { openWordSearch } from "../../src/items/table/words.js";

const text = (units: string[], maxLength: number) =>
  fc.string({ unit: fc.constantFrom(...units), maxLength, size: "max" });

test("the SIMD search finds the words that a string's own split finds", () => {
  const search = openWordSearch();
  const items = fc.array(text([..."a \t\n\r\0\xa0", "x".repeat(31), " ".repeat(32)], 12), { minLength: 1 });
  const check = (texts: string[]) => {
    const { list, firsts } = search?.(packByteList(texts)) ?? expect.fail("no search");
    const words = Array.from({ length: list.count }, (_, entry) => entryAt(list, entry));
    expect(texts.map((_, at) => words.slice(firsts[at], firsts[at + 1]))).toEqual(
      texts.map((item) => item.split(/[ \t\n]/).filter(Boolean)),
    );
  };
  fc.assert(fc.property(items, check), { numRuns: 2000 });
  check(["a ".repeat(262_000), "b"]);
  expect(search?.(packByteList(["a".repeat(600_000)]))).toBeUndefined();
});

test("CSV is read alike at the start of an input and, by SIMD, far into one", () => {
  const filler = `${"f".repeat(70_000)}\n`;
  const read = (before: string, chunks: string[], delimiter: string) => {
    const scanner = new CsvScanner(delimiter, false);
    scanner.push(toBuffer(before));
    const rows = [];
    for (const chunk of [...chunks, undefined]) {
      const table = chunk === undefined ? scanner.end() : scanner.push(toBuffer(chunk));
      for (let position = 0; position < table.records.count; position++) rows.push(rowAt(table, position));
    }
    return { rows, fault: scanner.fault?.message };
  };
  const chunks = fc.array(text([...'a,,;\t\n\n\r"\xff', '"b"', ',"c,\n""",', "x".repeat(60)], 12));
  const check = (pieces: string[], delimiter: string) => {
    expect(read(filler, pieces, delimiter)).toEqual(read("f\n", [pieces.join("")], delimiter));
  };
  fc.assert(fc.property(chunks, fc.constantFrom(",", "\t", "\xff"), check), { numRuns: 500 });
});
