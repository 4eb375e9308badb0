import { expect, test } from "vitest";
import { findSlips } from "../../src/arith/calculator/slips.js";
import { parseExpression } from "../../src/arith/index.js";
import { runFnsh } from "../support/index.js";

const hintsFor = (text: string) => findSlips(text, parseExpression(text)).map(({ hint }) => hint);

test.each([
  ["1,000 * 2", "1000"],
  ["x = 1,234,567.5", "1234567.5"],
  ["max((1,500), 2)", "1500"],
  ["2 ^ 10", "2**10"],
  ["pi * r^2", "r**2"],
  ["(1+2)^3", "(…)**3"],
  ["1.05^n", "1.05**n"],
])("%s gets the spelling %s", (text, spelling) => {
  expect(hintsFor(text).map((hint) => hint.split(" write ")[1])).toEqual([spelling]);
});

test.each(["max(1,000)", "a=1,b=2", "a=5,100*a", "1, 200", "0xff ^ 0x0f", "0xff^2", "6 ^ 3", "a^b", "n^1", "n>>1^2"])(
  "%s gets no hint",
  (text) => expect(hintsFor(text)).toEqual([]),
);

test("a hint comes once, and changes neither output nor status", async () => {
  const stderr = "fnsh: hint: ^ is xor; for a power write 2**10\n";
  expect(await runFnsh(["calc"], { stdin: "2^10\n2^8\n" })).toMatchObject({ stdout: "8\n10\n", stderr, status: 0 });
});

test("FNSH_HINTS=0 turns it off", async () => {
  expect(await runFnsh(["calc", "1,000"], { env: { FNSH_HINTS: "0" } })).toMatchObject({ stdout: "0\n", stderr: "" });
});
