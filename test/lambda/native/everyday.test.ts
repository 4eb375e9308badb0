import { writeFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import type { Yield } from "../../../src/base/outcomes.js";
import { LAMBDA_SHELLS, needs, run, runFnsh, runScript, temporaryFolder } from "../../support/index.js";
import { compile, kernelOf, type Outcome, runKernel } from "./harness.js";
import { compareWithShell } from "./oracle.js";

test.for<[string, string, string]>([
  ["basename $1 .c", "src/a b.c", "a b\n"],
  ['echo "`dirname $1`/old"', "src/lib/a.c", "src/lib/old\n"],
  ["echo $(basename $(dirname $1))", "src/lib/a.c", "lib\n"],
  ["echo $1 | tr '[:upper:]' '[:lower:]' | tr -s ' ' _", "My  File", "my_file\n"],
  ["echo $(printf %s $1 | cut -d, -f2-)", "a,b,c", "b,c\n"],
  ["cut -c1-3 <<< $1", "abcdef", "abc\n"],
  ["IFS== read -r key value <<< $1; echo $value $key", "a=b=c d", "b=c d a\n"],
  ["IFS=. read -ra octets <<< $1; echo ${octets[-1]}", "10.0.0.7", "7\n"],
  ["[[ $1 =~ ^(.*)/(.*)$ ]] && echo ${BASH_REMATCH[1]}", "a/b/c", "a/b\n"],
  ["for size in s m; do echo $size/$1; done", "x", "s/x\nm/x\n"],
  ["printf -v padded %04d $1; echo $padded", "7", "0007\n"],
  ["printf '%6.1f' $1", "3.14", "   3.1"],
  ["echo ${1@Q}", "it's", "'it'\\''s'\n"],
  ['echo -e "$1\\tx"', "a", "a\tx\n"],
  ["STEM=${1%.*}; echo $STEM", "a b.c", "a b\n"],
  ["pair=($1 b); echo ${pair[1]}${pair[0]}", "a", "ba\n"],
  ["[[ $1 == *.@(jpg|png) ]] && echo ${1@U}", "a.png", "A.PNG\n"],
  ["[[ $1 == !(*.c) ]] && echo other", "a.h", "other\n"],
  ["sources='*.[ch]'; [[ $1 == $sources ]] && echo source", "a.h", "source\n"],
  ["re='^\\w+\\s([0-9]+)$'; [[ $1 =~ $re ]] && echo $((BASH_REMATCH[1] + 1))", "port 80", "81\n"],
  ["[[ $1 =~ ^[0-9a-f]{40}$ ]] && echo commit", "0a".repeat(20), "commit\n"],
  ["[[ $1 =~ WARNING|CRITICAL|EXCEPTION|DEPRECATED ]] && echo read", "a CRITICAL fault", "read\n"],
  ["[ -d $1 ] || continue; echo $1", "/", "/\n"],
  ["[[ $1 -ot $1.none ]] || echo no", "/nowhere", "no\n"],
])("%s needs no shell", ([lambda, item, text]) => {
  expect(runKernel(kernelOf(lambda), [item])).toEqual([{ text, status: 0 }]);
});

test.for<[string, Yield, Outcome | undefined]>([
  ["echo $1; false || continue; echo rest", "output", { text: "a\n", status: 0 }],
  ["if true; then continue 1; fi; false", "output", { text: "", status: 0 }],
  ["for x in 1 2; do continue 1; done; echo after", "output", { text: "after\n", status: 0 }],
  ["[ $1 = a ] && continue; true", "status", { text: "", status: 1 }],
  ["(continue); echo rest", "output", undefined],
  ["skip; echo rest", "output", undefined],
])("continue outside a loop ends the item, or is left to the shell: %s", ([lambda, yields, expected]) => {
  expect(runKernel(kernelOf(lambda, { yields, functions: { skip: "continue" } }), ["a"])).toEqual([expected]);
});

for (const shell of ["bash", "zsh", "dash"] as const) {
  needs(shell).test(`character codes and the tenth parameter are as in ${shell}`, async () => {
    const record = [..."abcdefghi", "500", "k.c"];
    const { differences, refused, compared } = await compareWithShell(shell, [
      { lambda: `printf '%d %02x' "'$1" \\"«$1»`, items: [["a"], ["Zz"], [" "], ["7"]] },
      { lambda: "echo «${10}» $((${10} + 1)) ${#10} «${11%.c}» «${12-unset}» «${1}»0", items: [record] },
    ]);
    expect({ differences, refused, compared }).toEqual({ differences: [], refused: [], compared: 5 });
  });
}

test("an item's own quote does not ask printf for a character's code", () => {
  expect(runKernel(kernelOf("printf %d $1", { dialect: "zsh" }), ["'a"])).toEqual([undefined]);
});

test("a quoted replacement is left to a bash that may keep its quotes", () => {
  const lambda = 'echo "${1/a/"$2"}"';
  expect(compile(lambda)).toHaveProperty("kernel");
  expect(compile(lambda, { variables: { BASH_COMPAT: "42" } })).toEqual({ reason: "BASH_COMPAT is set" });
  const platform = vi.spyOn(process, "platform", "get").mockReturnValue("darwin");
  onTestFinished(() => platform.mockRestore());
  expect(compile(lambda)).toHaveProperty("reason");
});

test("zsh's $match[1] needs no shell", () => {
  const kernel = kernelOf("[[ $1 =~ '([0-9]+)' ]] && echo $match[1]", { dialect: "zsh" });
  expect(runKernel(kernel, ["v12"])).toEqual([{ text: "12\n", status: 0 }]);
});

test("another program of the name, earlier on PATH, is run", () => {
  const folder = temporaryFolder();
  writeFileSync(`${folder}/dirname`, "", { mode: 0o755 });
  const variables = { PATH: `${folder}:/usr/bin:/bin` };
  expect(compile("dirname $1", { variables })).toEqual({ reason: 'it runs "dirname"' });
});

needs("bash").test.for([
  ["between an item's lines", "each 'echo a$1; echo b$1 >&2; echo c$1' 1 2", "a1\nb1\nc1\na2\nb2\nc2\n"],
  ["once for an item in doubt", "each 'echo e$1 >&2; echo $1' -- 1 -n 3", "e1\n1\ne-n\ne3\n3\n"],
  [
    "in order around items in doubt",
    "each 'x=$1; echo a$x; echo b$x >&2' '1  1' 2 '3  3' 4",
    "a1 1\nb1 1\na2\nb2\na3 3\nb3 3\na4\nb4\n",
  ],
  ["with tags", "each --tag 'x=$1; echo a$x; echo b >&2' 1 ''", "1\ta1\n1\tb\n\ta\n\tb\n"],
  ["from a group that exits", "each '{ echo no $1; exit 0; } >&2; echo yes' 1 2", "no 1\nno 2\n"],
  ["from a predicate", "filter 'echo e$1 >&2; [ $1 = 2 ]' 1 2", "e1\ne2\n2\n"],
  ["only from items that are reached", "any 'echo e$1 >&2; [ $1 = 2 ]' 1 2 3", "e1\ne2\n"],
  ["from each step of a fold", "fold 'echo e$2 >&2; echo $1$2' x 1 2", "e1\ne2\nx12\n"],
])("stderr comes %s", async ([, command, expected]) => {
  expect((await runScript(`fnsh ${command} 2>&1`)).stdout).toBe(expected);
});

test("many messages are all kept, apart from stdout", async () => {
  const stdin = Array.from({ length: 10_000 }, (_, n) => `${n}\n`).join("");
  expect(await runFnsh(["each", "echo $1 >&2"], { stdin })).toMatchObject({ stdout: "", stderr: stdin, status: 0 });
});

for (const shell of LAMBDA_SHELLS) {
  needs(shell).test(`no variable that ${shell} sets by itself is assigned natively`, async () => {
    const { stdout } = await run([
      "/usr/bin/env",
      "-i",
      `PATH=${process.env.PATH}`,
      ...(shell === "busybox" ? [shell, "sh"] : shell === "bash" ? [shell, "--norc"] : [shell]),
      "-c",
      "set",
    ]);
    const names = stdout.match(/^[A-Z]\w*(?==|$)/gm)?.filter((name) => name !== "PATH") ?? [];
    expect(names).toContain("PWD");
    expect(names.filter((name) => "kernel" in compile(`${name}=x`, { dialect: shell }))).toEqual([]);
  });
}
