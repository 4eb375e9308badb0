import { expect, test } from "vitest";
import { map } from "../../src/library/verbs.js";
import { LAMBDA_SHELLS, needs, runScript, scripts, shellCommand } from "../support/index.js";

const RECORD = "a b c d e f g h 9 500 k.x";

for (const shell of LAMBDA_SHELLS) {
  needs(shell).test.each([
    ["map", "$10 $11:r ${1}0 $1:s/a/$10/ $(($10 + 1))", "500 k a0 500 501"],
    ["each", "echo \"$10:$11\" $11:e '$10'", "500:k.x x $10"],
    ["mapa", "$10 + $10:r + ${9}0", "1090"],
  ])(`${shell}: a record has its tenth field in %s, natively, in a worker and in a plan`, async (verb, code, line) => {
    const call = (option = "") => `fnsh ${verb} --shell ${shell} --words ${option} "$code" "${RECORD}"`;
    const script = `${call()}; FNSH_NATIVE=0 ${call()}; ${call("--dry-run")} | ${shellCommand(shell).join(" ")}`;
    expect(await runScript(script, { env: { code } })).toMatchObject({ stdout: `${line}\n`.repeat(3), stderr: "" });
  });
}

scripts([
  ["$10 in --writes", `fnsh each --words --writes '$10.o' ': >$12' "${RECORD}"; ls`, "500.o"],
  [
    "$10 in the head of a loop",
    `fnsh each --words 'for ((i = 499; i < $10; i++)); do echo $i; done' "${RECORD}"`,
    "499",
  ],
  ["$10 in an inner function is the shell's", `fnsh each --words 'f() { echo $10; }; f "$@"' "${RECORD}"`, "a0"],
  ["$10 without records", `fnsh map -n 11 '$10' ${RECORD}`, "a0"],
]);

test("$10 in the library", async () => {
  const results = [];
  for await (const result of map("$10", [RECORD], { words: true })) results.push(result);
  expect(results).toEqual(["500"]);
});
