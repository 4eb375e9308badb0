import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { canBeReset, resetsFor } from "../../src/lambda/resets.js";
import { scopeFromEnvironment, type Variable } from "../../src/lambda/scope.js";

const scopeWith = (variables: Record<string, Variable>) => ({
  ...scopeFromEnvironment("bash", new Map()),
  variables: new Map(Object.entries(variables)),
});

test.each([
  ["bash", "compgen -v"],
  ["zsh", "print -l ${(k)parameters}"],
  ["ksh", "typeset +"],
  ["dash", "set"],
])("no upper-case variable that %s sets by itself is unset, but IFS is put back", (shell, list) => {
  const listing = execFileSync(shell, ["-fc", list], {
    env: { PATH: process.env.PATH },
    encoding: "latin1",
    stdio: ["ignore", "pipe", "pipe"],
  });
  const names = listing.match(/\b[A-Z][A-Z\d_]+(?==|$)/gm) ?? [];
  expect(names.filter((name) => canBeReset(name, scopeWith({})))).toEqual(["IFS"]);
});

test.each([
  { value: "1", declaration: 'declare -r x="1"' },
  { declaration: 'declare -i x="1"' },
  { declaration: 'declare -n x="y"' },
  { declaration: "typeset -a x=( 1 )" },
])("$declaration cannot be reset", (x) => {
  expect(canBeReset("x", scopeWith({ x }))).toBe(false);
});

test.each([
  [undefined, "export x"],
  ['declare -- x="1"', "x"],
  ["typeset -x x=1", "export x"],
  ["typeset x='a -x'", "x"],
])("%s comes back as %s", (declaration, start) => {
  const { restores } = resetsFor(new Set(["x"]), scopeWith({ x: { value: "1", declaration } }));
  expect(restores).toEqual(["unset -v x", `${start}="$__fnsh_was_x"`]);
});
