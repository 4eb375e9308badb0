import { expect, test } from "vitest";
import { findPlainArithmetic } from "../../src/jobs/hints/arithmetic.js";
import { lambdaHint } from "../../src/jobs/hints/lambda.js";
import { scripts } from "../support/index.js";

const scope = { functions: new Map([["greet", "greet () { echo $who $1; }"]]), aliases: new Map([["it", "echo $1"]]) };

test.each([
  ["rm ./", "never uses"],
  ["greet", "never uses"],
  ["|file| rm ./", "never uses"],
  ["for x in a b; do echo $x; done", "never uses"],
  ["|a, b| echo $a", "|a b|"],
  ["|file-size| echo $file-size", "|file_size|"],
])("%s gets a hint", (source, hint) => {
  expect(lambdaHint({ source, form: "code", scope })).toContain(hint);
});

test.each([
  "echo $@",
  "echo ${#1}",
  "for x; do echo $x; done",
  "echo $argv",
  "|_| date",
  "|n| ((n > 1))",
  "|who| greet",
  "it",
  ". ./script",
  "echo $FNSH_INDEX",
])("%s gets none", (source) => {
  expect(lambdaHint({ source, form: "code", scope })).toBeUndefined();
});

test.each(["(($1 > 1))", "$1 && $2", "$1/$2", "$1 > out", "$1"])("%s is shell, and not arithmetic", (source) => {
  expect(findPlainArithmetic(source, "filter")).toBeUndefined();
});

const inShell = (shell: string, code: string): string => `${shell} -c 'eval "$(fnsh init ${shell})"; ${code}' 2>&1`;

scripts([
  ["a late option", `fnsh map '$1' a -j4 2>&1 >/dev/null | grep -c 'before the lambda'`, "1"],
  ["a file with an option's name", `: >./--tag; fnsh map '$1' --tag -0 2>&1`, "--tag\n-0"],
  ["FNSH_HINTS=0", `FNSH_HINTS=0 fnsh map '{}' --tag 2>&1`, "{}"],
  ["flags for items", `echo a | fnsh eachf true -f 2>&1 | grep -c 'the pipe'`, "1"],
  ["a file for --pipe", `: >rows; fnsh each --pipe cat rows 2>&1 | grep -c -e --from`, "1"],
  ["plain arithmetic makes no file", `fnsh filter '$1 > 1' 2 2>&1 | grep -c filtera; ls`, "1"],
  ["plain arithmetic in a fold", `fnsh fold '$1 + $2' 0 1 2>&1 | grep -c folda`, "1"],
  ["a command runs though it looks like arithmetic", `fnsh each '$1 > 1' true; ls`, "1"],
  ["a missing key", `echo '{"name":1}' | fnsh map --jsonl '|nam| $nam' 2>&1 | grep -c 'mean "name"'`, "1"],
  ["--into in a pipeline", `${inShell("bash", "echo a | fnsh mapf --into x echo")} | grep -c subshell`, "1"],
  ["--into used in its subshell", inShell("bash", "echo a | { fnsh mapf --into x echo; echo $x; }"), "a"],
  ...["bash", "zsh"].flatMap((shell): [string, string, string][] => [
    [`every call in ${shell}`, `${inShell(shell, "each : a; each : a --tag")} | grep -c hint:`, "3"],
    [`plain arithmetic in ${shell}`, `${inShell(shell, 'filter "\\$1 > 1" 2')} | grep -c filtera; ls`, "1"],
  ]),
]);
