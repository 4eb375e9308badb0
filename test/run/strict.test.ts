import { expect } from "vitest";
import { LAMBDA_SHELLS, needs, runFnsh, scripts } from "../support/index.js";

for (const shell of LAMBDA_SHELLS) {
  const run = (verb, ...words) => runFnsh([verb, "--shell", shell, ...words]);

  needs(shell).test(`--strict ends an item at its first failure in ${shell}`, async () => {
    expect((await run("each", "--strict", "cd $1; echo in $1:t $((${#1} + 1))", "nowhere", ".")).stdout).toBe(
      "in . 2\n",
    );
    expect((await run("map", "--strict", "$(test $1 = b)$(echo $1)", "a", "b")).stdout).toBe("b\n");
    expect((await run("map", "--strict", "$1$unset_name", "a")).stdout).toBe("");
  });

  // busybox gives neither a function nor a line.
  if (shell === "busybox") continue;
  needs(shell).test(`a complaint of ${shell} names the lambda and its line`, async () => {
    const { stderr } = await run("each", ":\nno-such-command $1", "a");
    expect(stderr).toMatch(
      { bash: /^lambda: line 2: /, zsh: /^lambda:2: /, dash: /^lambda: 2: /, ksh: / lambda\[2\]: / }[shell],
    );
  });
}

scripts([
  ["a strict predicate may still say no", "fnsh filter --strict '[ $1 = b ]' a b; echo $?", "b\n0"],
  ["one sure command needs no shell", "fnsh each --strict --explain 'echo $1:r' | grep 'back end'", "back end: native"],
  [
    "one command with an unset parameter fails",
    "fnsh each --strict 'echo $1 $2' a 2>/dev/null || echo failed",
    "failed",
  ],
  [
    "one call of a function is strict inside it",
    "f() { false; echo on; }; export -f f; fnsh each --strict 'f $1' a; echo $?",
    "1",
  ],
  ["a strict plan is strict", "fnsh each --strict --dry-run 'false | cat; echo $1' a | bash; echo $?", "1"],
]);
