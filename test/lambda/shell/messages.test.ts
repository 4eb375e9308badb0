import { expect } from "vitest";
import { LAMBDA_SHELLS, needs, runFnsh, scripts } from "../../support/index.js";

for (const shell of LAMBDA_SHELLS) {
  const run = (verb, ...words) => runFnsh([verb, "--shell", shell, ...words]);

  needs(shell).test(`output that is no number gets one message in ${shell}`, async () => {
    for (const lambda of ["echo $(( $(echo $1) + 1 ))", "n=$((1 + $(echo $1))); echo $n"])
      expect(await run("each", lambda, "abc", "4")).toMatchObject({
        stdout: "5\n",
        stderr: 'fnsh: not a number: "abc"\n',
        status: 1,
      });
  });

  needs(shell).test(`substitutions keep their order and their conditions in ${shell}`, async () => {
    const noisy = "$(( $(echo second >&2; echo $1) ))";
    expect((await run("each", `: $(echo first >&2) ${noisy}`, "1")).stderr).toBe("first\nsecond\n");
    expect((await run("each", `: \${1:-${noisy}}`, "1")).stderr).toBe("");
    expect((await run("each", "a=2 b=$(( $(echo $a$1) )); echo $b", "1")).stdout).toBe("21\n");
    expect((await run("each", "echo $((n = 2)) $(( $(echo $n$1) ))", "1")).stdout).toBe("2 21\n");
  });

  needs(shell).test(`a fraction is computed or fails the run in ${shell}`, async () => {
    const refusal = 'fnsh: not a whole number: "2.5"; for fractions use an a form, such as filtera or mapa\n';
    const expected = ["zsh", "ksh"].includes(shell)
      ? { stdout: "2.5\n3\n", stderr: "", status: 0 }
      : { stdout: "3\n", stderr: refusal, status: 1 };
    for (const lambda of ["[ $(($1 > 1)) = 1 ]", "n=$1; [ $((n > 1)) = 1 ]", "[ $(($(echo $1) > 1)) = 1 ]"])
      expect(await run("filter", lambda, "2.5", "3")).toMatchObject(expected);
  });
}

scripts([
  ["a test on a fraction does not just say no", "fnsh filter '(($1 > 1))' 2.5 3 2>/dev/null; echo $?", "3\n1"],
  [
    "bash names the function that has an error, and counts from its start",
    "f() { :; }; g() { f; missing; }; export -f f g; fnsh each 'g $1; absent' a 2>&1",
    "g: line 2: missing: command not found\nlambda: line 1: absent: command not found",
  ],
]);
