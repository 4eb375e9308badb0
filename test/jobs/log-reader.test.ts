import fc from "fast-check";
import { expect, test } from "vitest";
import { fromText, toBuffer } from "../../src/base/bytes.js";
import { toExactText } from "../../src/base/exact-text.js";
import { entryOf, parseObject, UsualLines } from "../../src/jobs/log/line.js";
import { LogReader } from "../../src/jobs/log/reader.js";
import "../support/seed.js";

const PIECES = [
  "a",
  " ",
  '"',
  "\\",
  "\n",
  "\t",
  "\x1b",
  "\x7f",
  "\xa0",
  "\xff",
  "u",
  "}",
  '","index":',
  fromText("é漢😀"),
];
const bytes = fc.array(fc.constantFrom(...PIECES), { maxLength: 3 }).map((pieces) => pieces.join(""));
const maybe = <T>(value: fc.Arbitrary<T>) => fc.option(value, { nil: undefined, freq: 2 });

const records = fc.record({
  started: fc.constantFrom(undefined, "2026-01-01T00:00:00.000Z"),
  index: fc.nat(),
  item: bytes,
  parameters: maybe(fc.array(bytes, { maxLength: 2 })),
  status: fc.nat(255),
  succeeded: fc.boolean(),
  fault: maybe(bytes),
  seconds: maybe(fc.oneof(fc.nat(), fc.double({ min: 1e-9, max: 1e4, noNaN: true }))),
  host: maybe(bytes),
  later: fc.constantFrom(undefined, undefined, undefined, { item: "other" }),
});

function lineOf({ started, index, item, parameters, status, succeeded, fault, seconds, host, later }): string {
  const line = {
    ...{ version: 1, command: "map", lambda: 'é "$1"', started, index, item: toExactText(item) },
    ...{ parameters: parameters?.map(toExactText), status, succeeded, fault: fault && toExactText(fault) },
    time: "2026-01-01T00:00:01.000Z",
    attempt: seconds === undefined ? undefined : { seconds, tries: 1, host: host && toExactText(host) },
    later,
  };
  return fromText(JSON.stringify(line));
}

function read(log: string, chunkBytes: number) {
  const entries = [];
  const reader = new LogReader("log", (entry) => entries.push(entry));
  for (let from = 0; from < log.length; from += chunkBytes) reader.push(toBuffer(log.slice(from, from + chunkBytes)));
  reader.end();
  return entries;
}

test("what was written is read back, wherever the chunks end", () => {
  fc.assert(
    fc.property(fc.array(records), fc.integer({ min: 1, max: 2000 }), (written, chunkBytes) => {
      const expected = written.map(({ started, later, host, ...rest }) => ({
        ...rest,
        opening: { lambda: 'é "$1"', started },
        host: rest.seconds === undefined ? undefined : host,
      }));
      expect(read(written.map(lineOf).join("\n"), chunkBytes)).toMatchObject(expected);
    }),
    { numRuns: 300 },
  );
});

test("a line that is read without JSON.parse gives what JSON.parse would, damaged or not", () => {
  let taken = 0;
  const damage = fc.tuple(fc.nat(300), fc.nat(2), fc.constantFrom("", "0", ".", ",", "\0", "\r", ...PIECES));
  fc.assert(
    fc.property(records, maybe(damage), (record, [at, cut, added] = [0, 0, ""]) => {
      const sound = lineOf(record);
      const [line] = (sound.slice(0, at) + added + sound.slice(at + cut)).split("\n");
      const usual = new UsualLines();
      usual.learn(sound);
      const entry = usual.read(`${line}\n`, 0);
      if (!entry) return;
      taken++;
      expect(entry).toEqual(entryOf(parseObject(line)));
    }),
    { numRuns: 5000 },
  );
  expect(taken).toBeGreaterThan(500);
});
