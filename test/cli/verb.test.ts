import { expect, test } from "vitest";
import { runFnsh, scripts } from "../support/index.js";

test.each([
  [["mpa"], 'unknown command "mpa"; did you mean "map"?'],
  [["map"], "map needs a lambda"],
  [["fold", "x"], "first accumulator"],
  [["map", "--shel", "zsh", "$1"], 'unknown option "--shel"; did you mean "--shell"?'],
  [["map", "-v", "$1"], 'unknown option "-v"'],
  [["map", "-j", "two", "$1"], '-j expects a number above 0 or "auto", got "two"'],
  [["map", "--raw=1", "$1"], "--raw takes no value"],
  [["map", "--shell", "nosuch", "$1", "a"], 'cannot find the shell "nosuch"'],
  [["map", "--shell", "fish", "$1", "a"], "cannot run in fish"],
  [["map", "--from", "nosuch", "$1"], "no such file or directory"],
  [["map", "--from", "f", "$1", "a"], "--from cannot be used with items"],
  [["each", "touch ran; if", "a"], "syntax error in the lambda at column 14"],
  [["each", "--shell", "dash", "a=($1 2)", "a", "b"], "syntax error in the lambda for dash: line 1"],
  [["map", "--shell", "dash", "${1:r} ${1/a/b}", "a", "b"], "column 8: dash has no ${1/a/b}"],
  [["mapa", "$1 +", "1"], "column"],
])("%j is a usage error", async (args, message) => {
  const { stdout, stderr, status } = await runFnsh(args);
  expect(stderr).toContain(message);
  expect([stdout, stderr.split("\n").length, status]).toEqual(["", 2, 2]);
});

scripts([
  [
    "all after the lambda is an item",
    `fnsh map -j2 '-$1' --help -- ''; fnsh map '$1' -- --; fnsh map -- -x a`,
    "---help\n---\n-\n--\n-x",
  ],
  [
    "bash's messages number the lambda's own lines",
    `f() { :; }; export -f f; fnsh each 'f; nosuch $1\n\nnosuch' a 2>&1 | grep -o 'line [0-9]*'`,
    "line 1\nline 3",
  ],
  ["--from", `printf 'a\\n\\nb' >list; echo in | fnsh each --skip-empty --from list 'echo $1 $(cat)'`, "a in\nb"],
  ["--quote", `eval "set -- $(fnsh map --quote '$1' 'a b' '' "it's" x)"; printf '<%s>' "$@"`, "<a b><><it's><x>"],
  [
    "a hint at {}",
    `fnsh each 'echo {}' a 2>&1; fnsh each 'echo {} $1' a 2>&1`,
    "fnsh: hint: {} is plain text here: the item is $1\n{}\n{} a",
  ],
  [
    "--explain runs nothing",
    `f() { cd "$X"; }; export -f f; X=1 fnsh each --explain 'f; touch $1' a | grep -E '^(captures|back end|subshell)'; ls; fnsh map --explain '$1:r' | grep '^back'`,
    'captures: functions f; variables X\nback end: workers\nsubshell: one for each item: it runs "cd"\nback end: native',
  ],
  ["help", `fnsh --help | grep -c '^  countby'; fnsh filtera --help | grep -c -e '-v, --invert'`, "1\n1"],
]);
