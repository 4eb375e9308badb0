import fc from "fast-check";
import { expect, test } from "vitest";
import { readCsv } from "../../src/items/csv/read.js";
import { pickColumns } from "../../src/items/table/columns.js";
import { SEED } from "../support/index.js";
import { chunksOf, collect } from "./records-support.js";

function read(text: string, names?: string[], size?: number) {
  const rows = readCsv(chunksOf(text, size), { names, endsAtNul: false });
  return collect(pickColumns(rows, names));
}

test.each([
  ["a,b\n1,2", "a|b 1|2"],
  ["1,5;2,5\n3,5;4,5\n", "1,5|2,5 3,5|4,5"],
  ["a,x;y,b\nc,z,d\n", "a|x;y|b c|z|d"],
  ["a,b\tc\n", "a,b|c"],
  ['"a";"b,c"\r\n;\r\n\r\n"d\r\ne";\xff\r\n', "a|b,c d\r\ne|\xff"],
  ["a,b\rc,d\r", "a|b c|d"],
  ["sep=|\r\na,b|c\r\n", "a,b|c"],
  ['5" disk,"a""b"\n', '5" disk|a"b'],
  ["a\nb;c\nd\n", "a b;c d"],
])("%j", async (text, expected) => {
  const { parameters, error } = await read(text);
  expect([parameters.map((fields) => fields.join("|")).join(" "), error]).toEqual([expected, undefined]);
});

test.each([
  ["Stock, May\n\n Name ;File-Size;x;x\na;1,5\n", ["file_size", "name"], ["1,5", "a"]],
  ["Stock,,\n,,\na,b,c\n1,2,3,,\n", [], ["1", "2", "3"]],
  ["Size,size\n1,2\n", ["size", "_"], ["2", ""]],
  ["price\n1,5\n", ["price"], ["1,5"]],
  ["sep=;\nCaf\xc3\xa9;b\n1;2", ["cafe"], ["1"]],
])("the header of %j gives %j", async (text, names, fields) => {
  for (const size of [1, 1000])
    expect(await read(text, names, size)).toMatchObject({ parameters: [fields], error: undefined });
});

test.each([
  ['a,b\r\n"1\r\n",2\r\n"3,4\r\n', ["a"], 1, "line 4 has a quote that is never closed"],
  ['a,b\n1,2\n"3"x,4\n', ["a"], 1, "line 3 has text after a closing quote"],
  ["a,b\n1,2\n\n3,4,5\n", ["a"], 1, "line 4 has 3 fields, but the header on line 1 has 2"],
  ["a,b\n1,2\n3,\0\n", ["a"], 1, "line 3 holds a NUL"],
  ["Stock\na;b\n1;2\n", ["a", "c"], 0, 'no column "c"; the columns on line 2 are "a", "b"'],
  ["a,b\nsize,2\n3,4\n", ["size"], 0, 'no column "size"; the columns on line 1 are "a", "b"'],
  ["a,b,A \n1,2,3\n", ["b", "a_"], 0, 'more than one column "a_": columns 1 and 3'],
])("%j is refused", async (text, names, before, message) => {
  const { items, error } = await read(text, names);
  expect(error).toContain(message);
  expect(items).toHaveLength(before);
});

test("a record is given out before more is read", async () => {
  async function* source() {
    yield Buffer.from('a,"b"\n');
    throw new Error("read on");
  }
  expect((await collect(pickColumns(readCsv(source(), { endsAtNul: false }), undefined))).texts).toEqual(['a,"b"']);
});

test("any table comes back, however it is cut", async () => {
  const field = fc.string({ unit: fc.constantFrom(...'a,;\t"\r\n \xff'), maxLength: 5 }).map((text) => `${text}x`);
  const table = fc.array(fc.tuple(field, field));
  await fc.assert(
    fc.asyncProperty(
      table,
      fc.constantFrom(...",;\t"),
      fc.integer({ min: 1, max: 40 }),
      async (rows, delimiter, size) => {
        const quote = (text: string) =>
          /^"|[\r\n]/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text;
        const texts = rows.map((row) => row.map(quote).join(delimiter));
        const result = await read([`p${delimiter}q`, ...texts].join("\r\n"), ["p", "q"], size);
        expect(result).toMatchObject({ parameters: rows, texts, error: undefined });
      },
    ),
    { seed: SEED },
  );
});

test("a chunk may hold any number of records", async () => {
  const rows = Array.from({ length: 5000 }, (_, number) => [`${number}`, "x"]);
  expect((await read(`p,q\n${rows.join("\n")}`, ["p", "q"], 1e6)).parameters).toEqual(rows);
});
