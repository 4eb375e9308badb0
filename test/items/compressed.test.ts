import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { SEED, scripts } from "../support/index.js";
import { readInAnyChunks, readInput } from "./records-support.js";

const gzip = (text: string) => gzipSync(Buffer.from(text, "latin1")).toString("latin1");
const read = (bytes: string) => readInAnyChunks("--skip-empty", "$1", bytes, [1, 7]);

test("the members of a gzip file are one text, in any chunks", () => {
  const members = fc.array(fc.string({ unit: fc.constantFrom(..."ab\n") }), { minLength: 1, maxLength: 4 });
  const holds = async (texts: string[], size: number, padding: number) => {
    const bytes = texts.map(gzip).join("") + "\0".repeat(padding);
    const lines = texts.join("").split("\n").filter(Boolean);
    expect(await readInput("--skip-empty", "$1", bytes, size)).toMatchObject({ texts: lines, error: undefined });
  };
  return fc.assert(fc.asyncProperty(members, fc.integer({ min: 1, max: 60 }), fc.nat(3), holds), {
    seed: SEED,
    numRuns: 50,
  });
});

test("a file that is cut short is an error, and gives no half of a line", async () => {
  const bytes = gzip("one\ntwo\nthree\n");
  for (let length = 3; length < bytes.length; length++) {
    const { texts, error } = await readInput("--skip-empty", "$1", bytes.slice(0, length));
    expect(error).toContain("cut short");
    expect(texts).toEqual(["one", "two", "three"].slice(0, texts.length));
  }
});

test.each([
  [`${gzip("a\n").slice(0, -8)}\0\0\0\0\x02\0\0\0`, "corrupt gzip data: incorrect data check"],
  [`${gzip("a\n")}more text\n`, "corrupt gzip data"],
  [`${gzip("a\n")}\0\0${gzip("b\n")}`, "other data after"],
  ["\x28\xb5\x2f\xfdabc", "zstd"],
  ["\xfd7zXZ\0abc", "xz"],
  ["BZh91AY&SYabc", "bzip2"],
  ["PK\x03\x04abc", "zip"],
])("%j is refused", async (bytes, message) => {
  for (const size of [1, 1000]) expect((await readInput("--skip-empty", "$1", bytes, size)).error).toContain(message);
});

test("text may start as a mark does", async () => {
  expect((await read("BZh9\nPK\n")).texts).toEqual(["BZh9", "PK"]);
  expect((await read("P")).texts).toEqual(["P"]);
});

scripts([
  [
    "each list may be gzip, and a fault names its file",
    String.raw`printf 'k,v\na,1\n' | gzip >a.gz; echo z | gzip >z.gz; head -c 15 a.gz >cut.gz
     fnsh map --csv --header --from a.gz --from cut.gz --cross z.gz '|v z| $v$z' 2>&1`,
    '1z\nfnsh: "cut.gz" is cut short: it ends in the middle of its gzip data',
  ],
  [
    "--pipe unpacks a file that is named, and leaves stdin and --raw as they are",
    `seq 3 | gzip >a.gz; fnsh each --pipe --from a.gz cat
     fnsh each --pipe cat <a.gz | cmp - a.gz && fnsh each --pipe --raw --from a.gz cat | cmp - a.gz && echo same`,
    "1\n2\n3\nsame",
  ],
  [
    "gzip without end is read only as far as is needed, and meets the limit for an item",
    String.raw`yes | gzip -1 | fnsh first '[[ $1 == y ]]'; tr '\0' x </dev/zero | gzip -1 | fnsh map '$1' 2>&1 | grep -o '64 MiB'`,
    "y\n64 MiB",
  ],
]);
