import fc from "fast-check";
import { expect, test } from "vitest";
import { sortby, sortbya } from "../../../src/index.js";
import { collect } from "../../library/support.js";
import { scripts } from "../../support/index.js";

const options = fc.record({ reverse: fc.boolean(), memory: fc.constantFrom(undefined, 200, "8k") });

/** The items are [key, serial], so that the order of equal keys shows. */
async function expectOrder(verb, keys, valueFor, { reverse, memory }) {
  const items = keys.map((key, serial) => [key, serial]);
  const compare = ([one], [other]) => Number(valueFor(one) > valueFor(other)) - Number(valueFor(one) < valueFor(other));
  const expected = items.toSorted((one, other) => (reverse ? compare(other, one) : compare(one, other)));
  expect(await collect(verb("$1", items, { reverse, memory }))).toEqual(expected.map((item) => item.join("\t")));
}

test("keys sort as bytes, and equal ones keep their order, in memory and on the disk", async () => {
  const key = fc.string({ unit: fc.constantFrom("a", "b", "\x01", "\udcff", "shared/prefix"), maxLength: 9 });
  const lists = fc.array(key, { maxLength: 400, size: "max" });
  await fc.assert(
    fc.asyncProperty(lists, options, (keys, given) => expectOrder(sortby, keys, (text) => text, given)),
    { numRuns: 60 },
  );
});

test("numbers sort by their exact values", async () => {
  const near = (base: bigint) => fc.bigInt(base - 3n, base + 3n);
  const number = fc.oneof(
    fc.integer(),
    fc.nat(3),
    fc.double({ noNaN: true, noDefaultInfinity: true }),
    ...[2n ** 53n, -(2n ** 64n), 10n ** 400n, -(10n ** 400n)].map(near),
  );
  const texts = fc.array(
    number.map((one) => (typeof one === "number" && Math.abs(one) > 1e15 ? one.toExponential() : String(one))),
    { maxLength: 200, size: "max" },
  );
  const valueFor = (text: string) => (/^-?\d+$/.test(text) ? BigInt(text) : Number(text));
  await fc.assert(
    fc.asyncProperty(texts, options, (keys, given) => expectOrder(sortbya, keys, valueFor, given)),
    { numRuns: 60 },
  );
});

test("with natural, runs of digits compare as numbers, and all else as bytes", async () => {
  const unit = fc.constantFrom("a", "/", ":", "\udcff", "0", "00", "1", "9", "9".repeat(127), "1".repeat(254));
  const keys = fc.array(fc.string({ unit, maxLength: 5 }), { maxLength: 200, size: "max" });
  // Numbers of one width sort as their text does.
  const padded = (text: string) => text.replace(/\d+/g, (digits) => digits.padStart(1300, "0"));
  const natural = (lambda, items, given) => sortby(lambda, items, { ...given, natural: true });
  await fc.assert(
    fc.asyncProperty(keys, options, (list, given) => expectOrder(natural, list, padded, given)),
    { numRuns: 60 },
  );
});

scripts([
  [
    "--natural sorts versions, and is not for arithmetic",
    "fnsh sortby --natural -r '$1' v1.9 v1.10 v1.9.1 v01.2; fnsh sortbya --natural '$1' 1 2>&1",
    "v1.10\nv1.9.1\nv1.9\nv01.2\nfnsh: --natural is for keys that are text: use sortby, or leave it out",
  ],
  [
    "a list far past the memory agrees with sort",
    "seq 200000 | rev >in; fnsh sortby --memory 1M '$1' <in | cmp - <(LC_ALL=C sort in) && ls -A $TMPDIR && echo same",
    "same",
  ],
  [
    "an item larger than the memory is sorted too",
    `{ echo c; head -c 3000000 /dev/zero | tr '\\0' b; echo; echo a; } | fnsh sortby --memory 1k '$1' | tr -s b`,
    "a\nb\nc",
  ],
  [
    "with nowhere to sort, nothing is printed",
    "seq 1000 | TMPDIR=/nowhere fnsh sortby --memory 1k '$1' 2>&1; echo $?",
    "fnsh: cannot sort in the temporary folder /nowhere: no such file or directory; set TMPDIR, or raise --memory\n1",
  ],
]);
