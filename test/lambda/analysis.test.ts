import { expect, test } from "vitest";
import { analyse } from "../../src/lambda/analysis/analyse.js";
import { findCaptures } from "../../src/lambda/captures.js";
import { parseLambda } from "../../src/lambda/parse.js";
import { scopeFromEnvironment } from "../../src/lambda/scope.js";

const scope = scopeFromEnvironment(
  "bash",
  new Map([
    ["BASH_FUNC_pure%%", "() { local total=$1; echo $total $factor; }"],
    ["BASH_FUNC_moves%%", "() { cd /; }"],
    ["BASH_FUNC_outer%%", "() { outer; moves; }"],
    ["total", "1"],
    ["factor", "2"],
    ["secret", "3"],
  ]),
);
const effectsOf = (code: string) => analyse(parseLambda(code, "code"), scope);

test.each([
  "gzip $1 > out",
  "pure $1",
  "(cd $1; total=2); echo $(exit 1)",
  "cd / | cat",
  "LC_ALL=C sort $1",
  "for x in a; do break; done",
  "|total| total=1",
  "total=2 NAME=3 IFS=:",
  "IFS=/ read -r -d '' a _ B <<<$1",
  "mapfile -t lines <$1",
  "export A=1 b; unset total",
  "IFS=/; set -- $1; echo $#",
  "let n=$1*2 'total += 1'",
])("%s needs no subshell", (code) => {
  expect(effectsOf(code).changesState).toBeUndefined();
});

test.each([
  "cd $1",
  "command cd $1",
  "outer",
  "PATH=/bin",
  "echo $((RANDOM = 1))",
  "echo ${LC_ALL:=C}",
  "echo | read TMOUT",
  "read $1",
  "set -e -- $1",
  "let OPTIND++",
  'let "$name=1"',
  "read -aname",
  "mapfile -C f lines",
  "export -f pure",
  "unset pure",
  "exit $1",
  "false && local total; total=2",
  "$1",
  "eval x",
  "f() { :; }",
  "sleep 1 &",
  "continue 2",
  "history -w",
  "exec > x",
])("%s needs one", (code) => {
  expect(effectsOf(code).changesState).toEqual(expect.any(String));
});

test("a variable that the caller lacks is unset and needs no subshell", () => {
  expect(effectsOf("x=1; for y in a; do :; done")).toMatchObject({ scratch: new Set(["x", "y"]) });
});

test.each([
  ["echo $1; [ -f $1 ] 2>/dev/null", false],
  ["echo > $1", true],
  ["echo $(rm $1)", true],
  ["echo $1 >&2 2>&1", false],
  ["echo $1 >&3", true],
  ["echo $1 > 3", true],
  ["read line <&3", true],
])("whether %s reaches outside", (code, reachesOutside) => {
  expect(effectsOf(code).reachesOutside).toBe(reachesOutside);
});

test("captures follow functions, and leave out a word that only looks like a variable", () => {
  expect(findCaptures(parseLambda("pure secret; outer", "code"), scope)).toEqual({
    functions: ["pure", "outer", "moves"],
    aliases: [],
    variables: ["total", "factor"],
  });
});

test.each(["echo ${list[factor]}", "list[factor]=1", "echo '((' $[factor]", "[[ factor -gt 1 ]]", "echo ${1:factor}"])(
  "%s captures a variable that has no $",
  (code) => expect(findCaptures(parseLambda(code, "code"), scope).variables).toEqual(["factor"]),
);

test.each([
  ["((a[b[1]] = 2))", ["a"]],
  ["((a[i++] += c == 1))", ["i", "a"]],
  ["((++ a[b], c --))", ["a", "c"]],
])("%s assigns %j", (code, names) => {
  expect([...analyse(parseLambda(code, "code"), scope).assigned]).toEqual(names);
});
