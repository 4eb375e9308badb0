import { expect, test } from "vitest";
import { entryAt } from "../../../src/base/byte-list.js";
import { MAX_ITEM_BYTES } from "../../../src/base/limits.js";
import { BAILED_OUT } from "../../../src/base/outcomes.js";
import { kernelOf, runKernel, toBlock } from "./harness.js";

const template = (lambda: string) => kernelOf(lambda, { form: "template" });
const texts = (...args: Parameters<typeof runKernel>) => runKernel(...args).map((each) => each?.text);

test.for([
  ["value", "<1>\n\n<3>\n"],
  ["output", "<1>\n\n<3>\n\n"],
] as const)("entries for %s lie end to end, and one in doubt is empty", ([yields, expected]) => {
  const kernel = kernelOf("printf '<'; printf '%d>\\n\\n' $1", { yields });
  const { statuses, values, to } = kernel.run(toBlock(["1", "x", "3"]), 0);
  expect([...statuses.subarray(0, to)]).toEqual([0, BAILED_OUT, 0]);
  expect(values?.bytes.toString("latin1", values.starts[0], values.ends[2] + Number(yields === "value"))).toBe(
    expected,
  );
});

test("a run starts where it is told and counts from the block's index", () => {
  const { from, to, values } = template("$FNSH_INDEX$1").run({ ...toBlock(["a", "b", "c"]), firstIndex: 10 }, 2);
  expect([from, to, values && entryAt(values, 2)]).toEqual([2, 3, "12c"]);
});

test("a run stops at about a mebibyte of output, and the next goes on", () => {
  const items = Array.from({ length: 3000 }, (_, n) => `${n}`.padEnd(1000, "."));
  const kernel = template("$1$1");
  expect(kernel.run(toBlock(items), 0).to).toBeLessThan(600);
  expect(texts(kernel, items)).toEqual(items.map((item) => item + item));
});

test("bytes that spell NaN, minus zero or a tiny double are copied exactly", () => {
  const items = ["\x01\x01\x01\x01\x01\x01\xf1\x7f", "\xff".repeat(9), "\0\0\0\0\0\0\0\x80", "\x01\0\0\0\0\0\0\0"];
  // Enough of them for V8 to optimize the copy.
  const many = Array(20_000).fill(items).flat();
  expect(new Set(texts(template("$1"), many))).toEqual(new Set(items));
});

test("entries may lie in any order", () => {
  const { items } = toBlock(["a".repeat(20_000), "b", "c"]);
  const block = {
    items: { ...items, starts: items.starts.toReversed(), ends: items.ends.toReversed() },
    firstIndex: 1,
  };
  const { values } = template("${#1}${1:0:1}").run(block, 0);
  expect([0, 1, 2].map((position) => values && entryAt(values, position))).toEqual(["1c", "1b", "20000a"]);
});

test("a block's memory is read afresh on every run", () => {
  const kernel = template("$1");
  const block = toBlock(["a"]);
  kernel.run(block, 0);
  block.items.bytes.write("b");
  const { values } = kernel.run(block, 0);
  expect(values && entryAt(values, 0)).toBe("b");
});

test("an item at the size limit stays native between small ones", () => {
  const huge = "a".repeat(MAX_ITEM_BYTES - 2);
  const [before, middle, after] = texts(template("$1:r!"), ["x.y", `${huge}.b`, "z"]);
  expect([before, middle === `${huge}!`, after]).toEqual(["x!", true, "z!"]);
});

test.for(["[[ $1 == *a*a*a*a*a*b* ]]", "[[ $1 =~ ^(a+)+b ]]", "[[ ${1//a*b/} != $1 ]]", "[[ ${1%%*b*a} != $1 ]]"])(
  "%s does not backtrack over a long item",
  (lambda) => {
    expect(runKernel(kernelOf(lambda), ["a".repeat(1_000_000)])).toEqual([{ text: "", status: 1 }]);
  },
);

test("a long text is found from either side", () => {
  const needle = "ab".repeat(50);
  expect(texts(template("${1#*$2}|${1%$2*}"), [[`x${needle}y${needle}z`, needle]])).toEqual([
    `y${needle}z|x${needle}y`,
  ]);
});
