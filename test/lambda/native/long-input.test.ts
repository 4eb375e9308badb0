import fc from "fast-check";
import { expect, test } from "vitest";
import { kernelOf, runKernel } from "./harness.js";

// Only after some windows of input is a text searched for in a whole window at once.
const unit = fc.constantFrom(..."aaabbc./");
const items = fc.sample(fc.string({ unit, maxLength: 90, size: "max" }), { numRuns: 6000, seed: 1 });
items.splice(5000, 0, `${"c".repeat(20_000)}abc`);

test.for<[string, RegExp]>([
  ["[[ $1 == */* ]]", /\//],
  ["[[ $1 == *abc* ]]", /abc/],
  ["[[ $1 == *ab.ba* || $1 == *c//* ]]", /ab\.ba|c\/\//],
  ["[[ $1 != *cc* ]]", /^(?!.*cc)/],
  ["[[ ${1#?} == *abc* ]]", /.abc/],
  ["[[ x$1 == *xa* ]]", /^a/],
  ["[[ $1 == a*bc*/ ]]", /^a.*bc.*\/$/],
  ["[[ $1 == *[bc]/*a.? ]]", /[bc]\/.*a\..$/],
  ["[[ $1 == ?[!a]*c/* ]]", /^.[^a].*c\//],
  ["[[ $1 =~ abc+/ ]]", /abc+\//],
  ["[[ $1 =~ (abc)?//(ab|cc) ]]", /(abc)?\/\/(ab|cc)/],
  ["[[ $1 =~ ccc|b/b ]]", /ccc|b\/b/],
  ["[[ $1 =~ cc[ab]*$|^ab$ ]]", /cc[ab]*$|^ab$/],
  ["[[ $1 =~ [b-c][.][a-b] ]]", /[b-c][.][a-b]/],
  ["[[ $1 =~ [ac]/[ac]/ ]]", /[ac]\/[ac]\//],
  ["[[ $1 =~ [./]+ ]]", /[./]+/],
  ["[[ $1 =~ /.[^a]/ ]]", /\/.[^a]\//],
  ["[[ $1 =~ ^a*[b-c]{3}/ ]]", /^a*[b-c]{3}\//],
  ["[[ $1 =~ c[[:alpha:]]/$|c/c ]]", /c[a-c]\/$|c\/c/],
  ["[[ $1 == *[b-c]?/* ]]", /[b-c].\//],
  ["[[ $1 == *ccc* && $1 == a* ]]", /^(?=a).*ccc/],
  ["[[ $1 == *.//.* || $1 == a* ]]", /\.\/\/\.|^a/],
  ["[[ $1 =~ (ccc/|a//a|\\.\\.\\.)b ]]", /(ccc\/|a\/\/a|\.\.\.)b/],
  ["[[ $1 =~ ^cc.*a|(abcabc)?//$|bb[.]+cc ]]", /^cc.*a|(abcabc)?\/\/$|bb[.]+cc/],
  // This has more states than the table has room for.
  ["[[ $1 =~ a.{14}c/ ]]", /a.{14}c\//],
  ["[[ $1 =~ a.{40}c/|^$ ]]", /a.{40}c\/|^$/],
])("%s holds over a long input", ([lambda, expected]) => {
  const statuses = runKernel(kernelOf(lambda, { yields: "status" }), items).map((each) => each?.status);
  expect(statuses).toEqual(items.map((item) => Number(!expected.test(item))));
});

test.for<[string, (item: string) => string]>([
  ["${1/ab/X}", (item) => item.replace("ab", "X")],
  ["${1//aa/}", (item) => item.replaceAll("aa", "")],
  ["${1//./::}", (item) => item.replaceAll(".", "::")],
])("%s holds over a long input", ([expansion, expected]) => {
  const texts = runKernel(kernelOf(`printf %s "${expansion}"`), items).map((each) => each?.text);
  expect(texts).toEqual(items.map(expected));
});

test("a range that a character beyond ASCII may fill is not marked among such characters", () => {
  const outcomes = runKernel(kernelOf("[[ $1 =~ x.y ]]", { yields: "status" }), [
    ...items,
    "x\xc3\xa9y",
    "x\xc3\xa9zy",
  ]);
  expect(outcomes.slice(-2).map((each) => each?.status)).toEqual([0, 1]);
});

test("generated expressions hold over a long input", () => {
  const piece = fc.constantFrom(..."ab cc a/ /[.] [b-c]a abc . [ab] (ab|c//) (cca|bb/|a[.]c)".split(" "));
  const repeated = fc.tuple(piece, fc.constantFrom("", "", "", "?", "+", "*")).map((parts) => parts.join(""));
  const branch = fc
    .tuple(
      fc.constantFrom("", "", "^"),
      fc.array(repeated, { minLength: 1, maxLength: 4 }),
      fc.constantFrom("", "", "$"),
    )
    .map((parts) => parts.flat().join(""));
  const some = items.slice(0, 4500);
  for (const branches of fc.sample(fc.array(branch, { minLength: 1, maxLength: 3 }), 150)) {
    const source = branches.join("|");
    const expected = new RegExp(source);
    const outcomes = runKernel(kernelOf(`[[ $1 =~ ${source} ]]`, { yields: "status" }), some);
    expect(
      some.find((item, at) => outcomes[at]?.status !== Number(!expected.test(item))),
      source,
    ).toBeUndefined();
  }
});

test("an item that lacks the row is still checked for broken characters", () => {
  const outcomes = runKernel(kernelOf("[[ $1 =~ xy[0-9] ]]", { yields: "status" }), [...items, "\xc3", "xy1"]);
  expect(outcomes.slice(-2).map((each) => each?.status)).toEqual([undefined, 0]);
});

test("a broken character is noticed after many windows of ASCII", () => {
  const outcomes = runKernel(kernelOf("echo ${#1}"), [...items, "\xc3\xa9", "\xc3"]);
  expect(outcomes.slice(-2)).toEqual([{ text: "1\n", status: 0 }, undefined]);
});
