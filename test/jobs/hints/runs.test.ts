import { expect, test } from "vitest";
import { findPlainArithmetic } from "../../../src/jobs/hints/arithmetic.js";
import { needs, scripts } from "../../support/index.js";
import { openShell } from "../../support/terminal.js";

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

const hinted = (command: string): string => `${command} 2>&1 >/dev/null | sed -n 's/^fnsh: hint: //p' | cut -d: -f1`;

scripts([
  ["a table's name", `: >t.csv; fnsh map --csv '$2' t.csv 2>&1 | grep -c -e '--from "t.csv"'`, "1"],
  ["names that are split", `: >a_b; fnsh map --fields _ '$2' a_b 2>&1`, "b"],
  ["a key that starts with a digit", `echo '{"2fa":1}' | fnsh map --json '|_2fa| $_2fa' 2>&1`, "1"],
  ["numbers as text", hinted(`fnsh sortby -r '$1' 9 100`), "the keys are sorted as text, in which 100 comes before 9"],
  ["a long list of numbers", `seq 10000 200000 | fnsh sortby '$1' 2>&1 | grep -c sortbya`, "1"],
  [
    "keys that sort well",
    `{ fnsh sortby '$1' 20 10; fnsh sortby '$1' 9 10 x; fnsh sortby --natural '$1' 9 10; } 2>&1 >/dev/null`,
    "",
  ],
  ["a remainder", hinted(`fnsh mapa '$1 / 4' 8 9 10`), "9 / 4 is 2 between integers"],
  ["an item that is no number has no remainder", hinted(`fnsh mapa '$1 / 2' ten 8`), ""],
  ["a ratio in a test", hinted(`fnsh filtera --words '$1 / $2 > 0.2' '1 4'`), "1 / 4 is 0 between integers"],
  [
    "divisions that are meant",
    `for lambda in '1.0 * $1 / 4' 'int($1 / 4)' '$1 / 4 % 2' '$1 / 4 * 4' '$1 / 3'; do fnsh mapa "$lambda" 9; done 2>&1`,
    "2.25\n2\n0\n8\n3",
  ],
  [
    "a remainder that a helper thread meets is told once, and changes no result",
    `{ seq 0 4 8000; seq 8001 12000; } >list; FNSH_RANGE_BYTES=512 fnsh mapa --from list '$1 / 4' 2>err | cmp - <(awk '{ print int($1 / 4) }' list)
    grep hint: err | cut -d: -f3`,
    " 8001 / 4 is 2000 between integers",
  ],
  ...["bash", "zsh"].flatMap((shell): [string, string, string][] => [
    [
      `a variable is looked for at every call in ${shell}`,
      `${inShell(shell, 'try() { map "\\$dest/\\$1" a; }; dest=x; try; unset dest; try; dest=(); try')} | cut -c1-28`,
      "x/a\nfnsh: hint: $dest is not set\n/a\n/a",
    ],
    [
      `a counter lasts only without options in ${shell}`,
      `${inShell(shell, 'n=0; each "((++n))" a b; echo $n; each -j2 "((++n))" a b')} | grep -v 'never uses' | cut -c1-28`,
      "2\nfnsh: hint: every item start",
    ],
  ]),
]);

scripts([
  ["a folder with a blank", `mkdir 'a b'; d='a b' fnsh each 'ls $d $1' . 2>&1 | grep -c 'write "$d"'`, "1"],
  ["zsh splits no variable", `mkdir 'a b'; d='a b' fnsh each --shell zsh 'ls $d/$1' . 2>&1`, ""],
  [
    "a blank is looked for at every call",
    `${inShell("bash", 'try() { echo "$d"; each "env true \\$d/\\$1" a; }; for d in x "y z" x; do try; done')} | cut -c1-26`,
    'x\ny z\nfnsh: hint: $d holds "y z"\nx',
  ],
  ["two files after --from", `touch a b; fnsh map --from a b '$1' 2>&1 | grep -c '"b" is a second'`, "1"],
  ["a false test gets no hint in a script", `fnsh each '[[ $1 == a ]] && echo $1' a b 2>&1; echo $?`, "a\n1"],
]);

const FAILING_RUNS = [
  ["each '[[ $1 == a ]] && echo $1' a b", "TEST || continue"],
  ["each -j2 'echo $1 | grep -q a && echo $1' a b", "TEST || continue"],
  ["filtera '|p| $p < 0.05' 1 NA", '[[ $p != "NA" ]]'],
  ["each '[[ $1 == a ]] && echo $1 || false' a b", undefined],
  ["each '[[ $1 ]] && [[ $1 == a ]]' a b", undefined],
  ["each 'cd $1 && pwd' b", undefined],
  ["each '[[ $1 ]] && (exit 3)' b", undefined],
  ["each --log log '[[ $1 == a ]] && echo $1' a b", undefined],
  ["filtera '$1 < 0.05' ten", undefined],
] as const;

for (const shell of ["bash", "zsh"] as const)
  needs("tmux", shell).test(`in ${shell} on a terminal, a hint says why items failed`, async () => {
    const terminal = await openShell(shell, `eval "$(fnsh init ${shell})"`);
    for (const [at, [line, advice]] of FAILING_RUNS.entries()) {
      await terminal.enter(`clear; fnsh ${line}; echo "run ${at}: $?"`);
      const screen = (await terminal.waitFor(new RegExp(`^run ${at}: [13]$`, "m"))).replaceAll("\n", "");
      expect(screen.includes(advice ?? "hint:"), screen).toBe(advice !== undefined);
    }
  });

const LOSING_RUNS = [
  "fnsh each --trace 'n=$((n+1)); echo $1 >$n.out' a",
  "fnsh each 'echo $1 >./$typo/1.out' a",
  "fnsh each --batch 'echo $1 >1.out' a b",
];

for (const line of LOSING_RUNS)
  needs("tmux").test(`at a prompt, ${line} asks first`, async () => {
    const terminal = await openShell("bash", 'eval "$(fnsh init bash)"');
    for (const [answer, after] of [
      ["n", /nothing was run\nstatus 1:$/m],
      ["y", /status 0: 1.out$/m],
    ] as const) {
      await terminal.enter(`clear; ${line}; echo "status $?:" $(ls)`);
      await terminal.waitFor(/hint: .*\n.*Go on\? \[y\/N\]$/);
      await terminal.enter(answer);
      await terminal.waitFor(after);
    }
  });

needs("tmux").test("a script on a terminal gets the hint, and no question", async () => {
  const terminal = await openShell("bash");
  await terminal.enter(`sh -c 'fnsh each --batch "touch \\$1" a b; echo "status $?"'`);
  await terminal.waitFor(/hint: .*\nstatus 0/);
});
