import { describe, expect, test } from "vitest";
import { MAX_LAMBDA_BYTES } from "../../src/base/limits.js";
import { analyse } from "../../src/lambda/analysis/analyse.js";
import { findCaptures } from "../../src/lambda/captures.js";
import { parseLambda } from "../../src/lambda/parse.js";
import { scopeFromEnvironment } from "../../src/lambda/scope.js";
import { compileShellText } from "../../src/lambda/shell/compile.js";
import { scripts } from "../support/index.js";

const repeated = (unit: string) => unit.repeat((MAX_LAMBDA_BYTES - 100) / unit.length);

// In quadratic time, each of these would take far longer than a test may.
test.each([
  ["a long word", `echo ${repeated("a")}`],
  ["a long name in arithmetic", `((x = ${repeated("a")}))`],
  ["open subscripts", `let 'x=${repeated("a[")}'`],
  ["open brackets", `echo '${repeated("(")}'`],
  ["open arithmetic", `echo '${repeated("$[")}'`],
  ["open braces", `echo '${repeated("${")}'`],
  ["open flags", `echo '${repeated("${(")}'`],
  ["blank lines", `true${repeated("\n")}echo`],
])("a lambda of 1 MiB with %s is compiled", (_, text) => {
  const scope = scopeFromEnvironment("zsh", new Map([["kept", "1"]]));
  const lambda = parseLambda(`${text}; cd $kept`, "command");
  expect(findCaptures(lambda, scope).variables).toEqual(["kept"]);
  expect(analyse(lambda, scope).changesMore).toBe(true);
  expect(compileShellText(lambda, scope, false).body).toContain('cd $kept "$@"');
});

const before = `export NODE_OPTIONS=--max-old-space-size=256
many() { head -c "$1" /dev/zero | tr '\\0' "$2"; }
nest() { local text=$3 depth; for ((depth = 0; depth < $1; depth++)); do text=$2$text$4; done; echo "$text"; }
refusal() { "$@" 2>&1 | grep -o 'limit of [0-9]*\\( MiB\\)\\?'; }`;

describe("at each limit and just past it, in a small heap", () => {
  scripts(
    [
      [
        "an item",
        `many 67108864 a | fnsh map '$1' | wc -c | tr -d ' '; many 67108865 a | refusal fnsh map '$1'`,
        "67108865\nlimit of 64 MiB",
      ],
      [
        "a lambda",
        `eval "$(fnsh init bash)"; text=$(many 1048574 a)'$1'; map "$text" b | wc -c | tr -d ' '; refusal map "a$text" b`,
        "1048576\nlimit of 1 MiB",
      ],
      [
        "nesting in a lambda",
        `for FNSH_NATIVE in 0 1; do export FNSH_NATIVE; fnsh each "$(nest 200 '{ ' 'echo $1' '; }')" a; done
        refusal fnsh each "$(nest 201 '{ ' 'echo $1' '; }')" a`,
        "a\na\nlimit of 200",
      ],
      [
        "nesting in arithmetic",
        `fnsh mapa "$(nest 200 '1+(' '$1' ')')" 1; refusal fnsh calc "$(nest 201 '(' 1 ')')"`,
        "201\nlimit of 200",
      ],
      [
        "an integer",
        `many 1000000 9 | fnsh mapa '$1 - 1' | wc -c | tr -d ' '; many 1000000 9 | refusal fnsh mapa '$1 + 1'
        many 1000001 9 | refusal fnsh mapa '$1'`,
        "1000001\nlimit of 1000000\nlimit of 1000000",
      ],
    ],
    { before },
  );
});
