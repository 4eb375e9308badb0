import { describe, expect } from "vitest";
import { needs, run, runScript, scripts } from "../../../support/index.js";

const load = (shell: string) => `eval "$(fnsh init ${shell} --calc)"`;

/** bash reads the lines as typed at its prompt, so that they reach its history. */
async function enter(shell: string, lines: string[]) {
  const text = `${lines.join("\n").replaceAll("LOAD", () => load(shell))}\n`;
  const { stdout, stderr } = await (shell === "bash"
    ? run(["bash", "--norc", "--noediting", "-i"], { stdin: text, env: { HISTFILE: "" } })
    : runScript(text, { shell }));
  return { printed: stdout.trim().split("\n").join(" "), stderr };
}

type Row = [name: string, lines: string[], printed: string, message?: string];

const EVERYWHERE: Row[] = [
  ["operators apply to z", ["LOAD", "+ 9", "- 1+2", "* 2", "/ 8", "int"], "9 6 12 1.5 1"],
  ["operators alone", ["LOAD", "1", "+", "*", "-", "/", "0"], "1 2 4 -4 -0.25 0"],
  ["no quotes", ["LOAD", ": >2x3", ", 2*(3+4)", "z * (1+2)", "/ 2*3", "z sqrt(z+2)"], "14 42 7 3"],
  ["quotes", ["LOAD", ", '1 << 4'", '+ "2 * 2"'], "16 20"],
  ["full precision", ["LOAD", ", 1/3.0", "echo $z", "* 3e9"], "0.3333333333 0.3333333333 1000000000"],
  ["the user's own z", ["LOAD", "+ 1", "z=5", "/ 2"], "1 2.5"],
  ["variables", ["LOAD", "x=3; , x*2", ", $x*3"], "6 9"],
  ["an error keeps z", ["LOAD", "+ 4", "/ 0", "echo $? $z"], "4 1 4", "division by zero"],
  ["values are never code", ["LOAD", "x='a[$(touch ran)]'", ", x", "z=$x", "+ 1", "ls"], "", "z is not a number"],
  [
    "taken names",
    ["z() { echo mine; }", "alias -- -='echo back'", "LOAD", "z", "-", ", z+1"],
    "mine back 1",
    `left out "z" "-"`,
  ],
  ["loading twice", ["LOAD", ", 1/3.0", "LOAD", "* 3"], "0.3333333333 1"],
  ["strict options", ["set -eu; IFS=x2; x=21", "LOAD", ", x * 2", "/ 2", "+", "echo alive"], "42 21 42 alive"],
  ["case patterns", ["LOAD", "case a in", "* ) echo star;;", "esac"], "star"],
];

const MISSING = "this line is not there";
const OWN: Record<string, Row[]> = {
  zsh: [["odd options", ["setopt shwordsplit ksharrays; x=4", "LOAD", ", x * (1 + 2)", "- 2"], "12 10"]],
  bash: [
    ["history off", ["LOAD", "+ 1", "set +o history", "+ 2", "\\+ 3"], "1 4", MISSING],
    ["HISTIGNORE", ["LOAD", "HISTIGNORE='+ 2'", "+ 1", "+ 2", "echo $z"], "1 1", MISSING],
    ["HISTTIMEFORMAT", ["LOAD", "HISTTIMEFORMAT='; + %s '", "+ 1"], "1"],
    ["erasedups", ["LOAD", "HISTCONTROL=erasedups", "+ 1", "+ 1"], "1 2"],
    [
      "a repeat counts, and a hidden line is not taken for one",
      ["LOAD", "HISTCONTROL=ignoreboth", "+ 1", "", "+ 1", " + 5", "echo $z", "echo $HISTCONTROL"],
      "1 2 2 ignoreboth",
      MISSING,
    ],
    ["a command after it", ["LOAD", "+ 1; + 2", "echo $z"], "0", "must be the last"],
    ["inside a function", ["LOAD", "f() {", "+ 7", "}", "f; + 1"], "1", "must be the last"],
    ["a loop", ["LOAD", "for n in 1 2; do \\+ $n; done"], "1 3"],
  ],
};

describe.each(["bash", "zsh"])("%s", (shell) => {
  for (const [name, lines, expected, message] of [...EVERYWHERE, ...OWN[shell]]) {
    needs(shell).test(name, async () => {
      const { printed, stderr } = await enter(shell, lines);
      expect(printed, stderr).toBe(expected);
      if (message) expect(stderr).toContain(message);
      else expect(stderr).not.toContain("fnsh: ");
    });
  }
});

scripts([["a bash script has ordinary commands", ", '2*(3+4)'; * 2; - 3", "14\n28\n25"]], {
  before: `shopt -s expand_aliases\n${load("bash")}`,
});
