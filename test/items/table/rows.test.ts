import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SEED } from "../../support/index.js";
import { readInAnyChunks, readInput } from "../records-support.js";

function reads(rows: [options: string, lambda: string, text: string, expected: string[]][]) {
  test.each(rows)("%s %s of %j", async (options, lambda, text, expected) => {
    expect(await readInAnyChunks(options, lambda, text)).toMatchObject({ rows: expected, error: undefined, said: [] });
  });
}

describe("--tsv", () =>
  reads([
    ["--tsv", "$1", '\xef\xbb\xbf"a\t\tb,c\r\n\r\n\td"\t\r\n', ['"a||b,c', '|d"|']],
    ["--tsv --header", "|n t| x", 'Title\nt\tn\n"open\t1\nshut"\t2', ['1|"open', '2|shut"']],
  ]));

test("--tsv says so if the titles are in quotes", async () => {
  const { rows, said } = await readInput("--tsv --header", "|a| x", '"a"\t"b"\n"x"\t1\n');
  expect([rows, said]).toEqual([['"x"'], [expect.stringContaining("--csv")]]);
});

describe("lines that end in CR", () =>
  reads([
    ["--fields=,", "$1", "a,b\r1,2\r", ["a|b", "1|2"]],
    ["--words --header", "|b| x", "# note\ra b\r1 2\r\n3 4", ["2", "4"]],
    ["--tsv --header", "|b| x", "a\tb\r1\t2\n", ["2"]],
    ["--fields=,", "$1", "a\rb,c\n1,2\r3\n", ["a\rb|c", "1|2\r3"]],
    ["--jsonl", "|a| x", '{"a":1}\r{"a":2}\r', ["1", "2"]],
    ["--fields=, --raw", "$1", "a\rb", ["a\rb"]],
  ]));

describe("a name with three dots", () =>
  reads([
    ["--words", "|n path...| x", "4\tmy  notes \n5\n6 a\n", ["4|my  notes ", "5", "6|a"]],
    ["--words", "|all...| x", " a  b\n", ["a  b"]],
    ["--fields=::", "|a b...| x", "1::::3::\n", ["1|::3::"]],
    ["--tsv", "|a b...| x", "1\t2\t\t4\n", ["1|2\t\t4"]],
    ["--csv", "|a b...| x", '"1,","2""",3\n', ['1,|"2""",3']],
    ["--csv --header", "|c b...| x", "a,b,c\n1,2,3,4\n5\n", ["3|2,3,4", "|"]],
  ]));

describe("comments", () => {
  const notes = '## a, "b" c,"d\n'.repeat(30);
  reads([
    ["--csv --header", "|n| x", `${notes}\nk;n\n1;2\n# later\n#3;4\n`, ["2", "4"]],
    ["--csv --header", "$1", `${notes}# by x, y\nk,n\n1,2\n`, ["1|2"]],
    ["--csv --header", "|n| x", `Title\n${"# note\n".repeat(30)}k;n\n1;2\n`, ["2"]],
    ["--words --header", "|name size| x", "# each name and size\nname size\na 1\n#later\n", ["a|1"]],
    ["--tsv --header", "|chrom pos| x", `${notes}#CHROM\tPOS\n# later\n1\t2\n`, ["1|2"]],
    ["--csv --header", "|id n| x", "#id,n\n#1,a\n#2,b", ["#1|a", "#2|b"]],
    ["--csv --header", "$1", "# note\n# kind,name\nbuild,a\n", ["build|a"]],
    ["--csv --header", "$1", "#a, b\nx, y\n", ["x| y"]],
    ["--csv --header", "$1", "#,name\n1,a\n", ["1|a"]],
    ["--csv --header", "$1", "# x, y\n1,2\n", ["1|2"]],
    ["--csv --header", "$1", "#note\n#more\na,b\n1,2\n", ["1|2"]],
    ["--csv --header", "|tag| x", "# a note\ntag\n#one\ntwo\n", ["#one", "two"]],
    ["--csv --header", "$1", "#tag\n#one\ntwo\n", ["#one", "two"]],
    ["--fields=: --header --null", "$1", "# a\nnote\0a:b\0x:y\0", ["x|y"]],
    ["--csv --header", "|a| x", "# only a note\n", []],
    ["--csv --header", "|a| x", "```csv\na,b\n1,2\n```\n", ["1"]],
    ["--csv", "$1", "# no header\n", ["# no header"]],
  ]);

  test("lines keep their numbers, and a header that lacks a name is shown", async () => {
    expect((await readInAnyChunks("--csv --header", "|a| x", "# x y\r\n# z z\r\na,b\r\n1,2,3\r\n")).error).toMatch(
      /^line 4 .* line 3 /,
    );
    expect((await readInput("--csv --header", "|c| x", "#a,b\n1,2\n")).error).toContain('are "#a", "b"');
  });

  test.each([
    ["--words", "# a b\nx y\nz w\n", ["z|w"], /^line 1 is passed over as a comment/],
    ["--csv", "\r\n\r\n##a,b\r\nx,y\r\nz,w\r\n", ["z|w"], /^line 3 is passed over as a comment/],
    ["--words", "a b\n# c\n", ["#|c"], /^line 2 .* read as a row/],
  ])("%s says what it made of %j", async (format, text, rows, warning) => {
    expect(await readInAnyChunks(`${format} --header`, "$1", text)).toMatchObject({
      rows,
      said: [expect.stringMatching(warning)],
    });
  });

  test("--pipe repeats the header, and not a comment", async () => {
    const { texts } = await readInAnyChunks("--pipe --header --block=4", "cat", "# a note\nk v\n1 2\n3 4\n");
    expect(texts).toEqual(["k v\n1 2\n", "k v\n3 4\n"]);
  });
});

describe("--skip-bad", () => {
  const linesIn = (said: string[]) => said.flatMap((text) => /^skipped: line (\d+)/.exec(text)?.[1] ?? []).map(Number);

  test.each([
    ["--csv --header", 'a,b\r\n1,"x\r\n2,y\r\n3,"z"\r\n4,5,6\r\n7,"\r\n8,w', ["2", "3", "8"], [2, 5, 6]],
    ["--csv --header", 'a,b\n1,"x\n2,y\n3",z\n', ["2", '3"'], [2]],
    ["--csv --header", 'a,b\n1,\0\n2,"x\ny"\n', ["2"], [2]],
    ["--tsv --header", "a\tb\n1\t2\t3\n\0\0\n4\t5\n", ["4"], [2, 3]],
    ["--words --header", "a b\n1 \0\n2 3\n", ["2"], [2]],
    ["--jsonl", '{"a":1}\n{"a":\n\0{}\n7\n{"a":"\\u0000"}\n{"a":3}', ["1", "3"], [2, 3, 4, 5]],
    ["--json", '{"a":1}\n{"a":\n{"a":3}\noops\n{\n "b": [\n  {"a":0}\n}\n{"a":4}\n{', ["1", "3", "4"], [2, 4, 5, 10]],
    ["--json", '[{"a":1},\n{"a":"\\ud800"},\n{"a":3}]', ["1", "3"], [2]],
  ])("%s of %j", async (options, text, rows, lines) => {
    const result = await readInAnyChunks(`${options} --skip-bad`, "|a| x", text);
    expect([result.rows, linesIn(result.said), result.error]).toEqual([rows, lines, undefined]);
    expect((await readInput(options, "|a| x", text)).error).toMatch(
      new RegExp(`(?:^line ${lines[0]} |malformed).*--skip-bad`),
    );
  });

  test("a stray quote in the first row does not hide the delimiter", async () => {
    expect((await readInput("--csv --skip-bad", "$1", 'a;"b\n1;2\n')).rows).toEqual(["1|2"]);
  });

  test("the first five are named, and all are counted", async () => {
    const { said } = await readInput("--jsonl --skip-bad", "$1", "x\n".repeat(8));
    expect([linesIn(said), said.at(-1)]).toEqual([[1, 2, 3, 4, 5], "skipped: 3 more, so 8 bad records in all"]);
  });

  test("a fault in the syntax of an array still ends the input", async () => {
    expect((await readInput("--json --skip-bad", "$1", "[1,x,3]")).error).toContain("cannot tell where");
  });

  test("two stray quotes that make good CSV are pointed out, and a field of several lines is not", async () => {
    const read = (rows: string) => readInAnyChunks("--csv --header", "|a| x", `a\tb\tc\n${rows}`);
    expect((await read('1\t"x\t2\n3\ty\t4\n5\tz"\t6\n')).said).toEqual([
      expect.stringMatching(/^line 2 .*2 lines.*--tsv/),
    ]);
    expect((await read('1\t"x\ny"\t2\n3\t4\t"x\ny"\n')).said).toEqual([]);
  });

  test("lines that each close a quote and open another are not read again and again", async () => {
    const { said } = await readInput("--csv --skip-bad", "$1", `sep=,\n${'a","b\n'.repeat(20_000)}`);
    expect(said.at(-1)).toContain("20000 bad records");
  });

  test("among stray quotes, every good row comes out in order, in any chunks", () => {
    const cell = fc.constantFrom("x", "x", '"x,"', '"x', '"x"y', "x,y", "\0");
    const cases = fc.tuple(
      fc.array(cell, { maxLength: 12 }),
      fc.constantFrom("\n", "\r\n", "\r"),
      fc.integer({ min: 1, max: 20 }),
    );
    const holds = async ([cells, end, size]) => {
      const text = ["n,v", ...cells.map((value, at) => `${at},${value}`)].join(end);
      const { rows, said, error } = await readInAnyChunks("--csv --header --skip-bad", "|n| x", text, [size]);
      const isGood = (at: number) => ["x", '"x,"'].includes(cells[at]);
      const places = [...cells.keys()] as number[];
      expect([rows.map(Number), error]).toEqual([places.filter(isGood), undefined]);
      expect(linesIn(said)).toEqual(places.flatMap((at) => (isGood(at) ? [] : at + 2)).slice(0, 5));
    };
    return fc.assert(fc.asyncProperty(cases, holds), { seed: SEED, numRuns: 200 });
  });
});

test("any text gives the same records and messages in any chunks", () => {
  const text = fc.array(
    fc.constantFrom("a", "b", "1", "#", "# ", " ", "   ", "\t", "\n", "\n", "\r", "\r\n", "\0", "\xc3\xa9"),
    { maxLength: 40, size: "max" },
  );
  const options = fc.constantFrom(
    "--words",
    "--tsv",
    "--words --header --skip-bad",
    "--tsv --header --skip-bad",
    "--words --header",
  );
  const cases = fc.tuple(text, options, fc.constantFrom("$1", "|a| x", "|a b...| x"), fc.integer({ min: 1, max: 9 }));
  const holds = async ([tokens, given, lambda, size]) =>
    void (await readInAnyChunks(given, lambda, tokens.join(""), [size]));
  return fc.assert(fc.asyncProperty(cases, holds), { seed: SEED, numRuns: 300 });
});
