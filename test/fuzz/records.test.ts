import { parse as parseCsv } from "csv-parse/sync";
import fc from "fast-check";
import { expect } from "vitest";
import { readCsv } from "../../src/items/csv/read.js";
import { readJson } from "../../src/items/json/stream.js";
import { pickColumns } from "../../src/items/table/columns.js";
import { collect } from "../items/records-support.js";
import { fuzz, mutated, soup } from "./harness.js";

async function* cutAt(text: string, at: number) {
  for (const piece of [text.slice(0, at), text.slice(at)]) if (piece !== "") yield Buffer.from(piece, "latin1");
}

/** What a reader gives for the text, which must not depend on where the text is cut. */
async function readAtEveryCut(text: string, read: (chunks: AsyncIterable<Buffer>) => Parameters<typeof collect>[0]) {
  const whole = await collect(read(cutAt(text, 0)));
  const summary = ({ items, error }) => JSON.stringify([items, error?.replace(/: unexpected.*/s, "")]);
  for (let at = 1; at < text.length; at++)
    expect(summary(await collect(read(cutAt(text, at)))), `cut at ${at}`).toBe(summary(whole));
  return whole;
}

function orUndefined<Result>(attempt: () => Result) {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

const JSON_TOKENS = [...'[]{},:"\\ \n\t-+.eE01', "true", "null", '"a"', "\\u00e9", "\\n", "\\x"];
const records = fc.array(fc.record({ a: fc.jsonValue({ maxDepth: 2 }), b: fc.string({ unit: "grapheme" }) }), {
  maxLength: 3,
});
const documents = fc
  .tuple(records, fc.constantFrom(0, 1, "\t"))
  .map(([list, indent]) => Buffer.from(JSON.stringify(list, null, indent)).toString("latin1"));

fuzz("--json agrees with JSON.parse", 150, mutated(documents, soup(JSON_TOKENS, 2)), async (inner) => {
  // Inside an object, a second value is an error to both.
  const text = `{"items":${inner}}`;
  const expected = orUndefined(() => JSON.parse(text));
  const options = { names: [], found: [], path: "items", needsText: true };
  const { texts, error } = await readAtEveryCut(text, (chunks) => readJson(chunks, options));
  if (expected === undefined) expect(error).toBeDefined();
  else if (error !== undefined) expect(error).not.toMatch(/malformed/);
  else if (Array.isArray(expected.items) && !expected.items.some((value) => Array.isArray(value)))
    expect(texts.map((record) => JSON.parse(record))).toEqual(expected.items);
});

fuzz("--json picks what JSON.parse finds", 100, documents, async (text) => {
  const expected = JSON.parse(Buffer.from(text, "latin1").toString());
  fc.pre(!text.includes("\\u0000"));
  const options = { names: ["b", "a"], found: [], needsText: false };
  const { parameters, error } = await readAtEveryCut(text, (chunks) => readJson(chunks, options));
  expect(error).toBeUndefined();
  const picked = parameters.map((fields, at) => {
    const [b, a] = fields.map((field) => Buffer.from(field, "latin1").toString());
    return { b, a: typeof expected[at].a === "string" ? a : JSON.parse(a || "null") };
  });
  expect(picked).toEqual(expected);
});

const rows = fc.array(fc.constantFrom("a", ",", ",", '"', '""', '"a"', '"a,\n"', "\n", "\r\n", " ", "\xe9"), {
  maxLength: 25,
});

fuzz("--csv agrees with csv-parse", 500, rows, async (tokens) => {
  const body = tokens.join("");
  const read = (chunks) => pickColumns(readCsv(chunks, { endsAtNul: false }), undefined);
  const { parameters, error } = await readAtEveryCut(`sep=,\n${body}`, read);
  const options = { relax_column_count: true, record_delimiter: ["\r\n", "\n"] };
  const expected = orUndefined(() => parseCsv(body, options));
  // fnsh also reads a quote in the middle of a bare field, which csv-parse refuses.
  if (expected === undefined) return;
  expect([parameters, error]).toEqual([expected.filter((row) => row.some((field) => field.trim() !== "")), undefined]);
});
