import fc from "fast-check";
import { expect } from "vitest";
import { needs, runFnsh, SEED } from "../../support/index.js";

const parameter = fc
  .tuple(fc.constantFrom("1", "2", "3", "name"), fc.array(fc.constantFrom(":r", ":e", ":h", ":t"), { maxLength: 2 }))
  .map(([name, modifiers]) => `\${${name}${modifiers.join("")}}`);
const piece = fc.oneof(parameter, fc.constantFrom("a", "-", "\\ ", "\\$", "''", "'*'", '""', '"\\a\\""', "%", "."));
const word = fc.oneof(
  fc.array(piece, { minLength: 1, maxLength: 3 }).map((pieces) => pieces.join("")),
  parameter.map((text) => `"x ${text}"`),
  fc.constantFrom("$@", '"$@"', "$*"),
);
const item = fc.string({ unit: fc.constantFrom(..."//..ab *'\"$\\é\n"), maxLength: 6 });

needs("bash", "zsh").test("a program gets the words that the shell would have given it", async () => {
  const cases = fc.tuple(fc.array(word, { minLength: 8 }), fc.array(item, { minLength: 60, maxLength: 60 }));
  for (const [round, [words, items]] of fc.sample(cases, { seed: SEED, numRuns: 4 }).entries()) {
    const lambda = `|name| /usr/bin/printf '<%s>' ${words.join(" ")}`;
    const args = ["--shell", round % 2 ? "zsh" : "bash", "-n2", lambda, "--", ...items];
    expect((await runFnsh(["each", "--explain", ...args])).stdout, lambda).toContain("back end: programs");
    const inShell = await runFnsh(["each", ...args], { env: { FNSH_NATIVE: "0" } });
    expect((await runFnsh(["each", ...args])).stdout, lambda).toBe(inShell.stdout);
  }
});
