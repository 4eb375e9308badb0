import { availableParallelism } from "node:os";
import { describe, expect, test } from "vitest";
import { needs, runFnsh, scripts } from "../support/index.js";
import { openShell } from "../support/terminal.js";

const WAIT = "until [ -e $1 ]; do sleep 0.02; done";

describe("--live", () => {
  scripts([
    [
      "a line waits for its end, while others pass",
      `fnsh each -j2 --live '[ $1 = go ] || echo whole; printf "$1 "; touch began.$1; ${WAIT}; printf end' go on >out &
       until_true '[ -s out -a -e began.go ]'; cat out; touch on; until_true 'grep -q end out'; touch go; wait; cat out`,
      "whole\nwhole\non end\ngo end",
    ],
    [
      "long lines are never torn",
      String.raw`fnsh each -j3 --live --tag 'for n in 1 2; do head -c 5000000 /dev/zero | tr "\0" $1; echo; done' a b c | tee out | tr -s abc | sort | uniq -c | xargs; wc -c <out`,
      "2 a a 2 b b 2 c c\n30000018",
    ],
    ["every try is shown", "fnsh each --live --retries 1 'echo $1; false' a", "a\na"],
  ]);

  needs("bash", "tmux").test("tags have colours on a terminal, unless NO_COLOR is set", async () => {
    const terminal = await openShell("bash", "", { env: { NO_COLOR: undefined } });
    await terminal.enter(
      `show() { </dev/null script -qc "fnsh each --live --tag 'echo \\$1' a" /dev/null | cat -v; }; show; NO_COLOR=1 show; echo $?.`,
    );
    expect(await terminal.waitFor("0.\n")).toMatch(/\^\[\[36ma\^\[\[39m\s+a\^M\s+a\s+a\^M/);
  });
});

describe("failures and pace", () => {
  scripts([
    [
      "--max-failures counts items, not tries",
      "fnsh each --max-failures 2 --retries 1 'echo $1 >>ran; [ $1 = b ]' a b c d 2>&1; xargs <ran",
      "fnsh: 2 items have failed, so no more will start\na a b c c",
    ],
    [
      "an operand's command that fails, and still gives a number, is no failure",
      "fnsh mapa -j2 --max-failures 1 '$(grep -c x /dev/null) + $1' 1 2 3 4 2>&1 | xargs",
      "1 2 3 4",
    ],
    ["and holds natively", "fnsh mapa --max-failures 2 '6 / $1' 0 1 0 2 2>/dev/null; echo $?", "6\n1"],
    [
      "an item that waits for its next try holds no slot",
      "fnsh each --retries 1 --retry-delay 1h 'echo $1 >>ran; [ $1 = b ]' a b & until_true 'grep -q b ran'; kill $!; wait; xargs <ran",
      "a b",
    ],
    [
      "nor does it keep a run that has given up",
      "fnsh each --retries 1 --retry-delay 1h --writes '$1:r.x' --max-failures 1 'false $2' a.1 a.2 2>/dev/null; echo $?",
      "1",
    ],
    [
      "the delay doubles",
      "fnsh each --retries 2 --retry-delay 200ms '|_| date +%s%3N >>t; false' a; awk 'NR > 1 { print ($1 - last >= 200 * (NR - 1)) } { last = $1 }' t",
      "1\n1",
    ],
    [
      "with too little memory, one item runs at a time",
      "fnsh each -j3 --memfree 99999G 'mkdir lock && sleep 0.3 && rmdir lock && echo $1' a b c 2>&1",
      "a\nb\nc",
    ],
    [
      "with enough, all do",
      `fnsh each -j2 --memfree 1k --load 9999 'touch b; ${WAIT}; touch a; echo $1' b a | xargs; fnsh each -j2 --load 9999 '[ $1 = x ] || touch x y; ${WAIT}' x y; echo $?`,
      "b a\n0",
    ],
    [
      "a share of the cores",
      `seq ${2 * availableParallelism()} | fnsh each -j200% 'touch $1; until [ $(ls | wc -l) = ${2 * availableParallelism()} ]; do sleep 0.02; done'; echo $?`,
      "0",
    ],
    [
      "jobs for each host",
      String.raw`mkdir bin up; printf '#!/bin/sh\n[ "$1" = -G ] && exit; while [ "$1" != -- ]; do shift; done; host=$2 exec sh\n' >bin/ssh; chmod +x bin/ssh
       seq 4 | PATH=$PWD/bin:$PATH fnsh each --ssh 3/big,small 'touch up/$1; until [ $(ls up | wc -l) = 4 ]; do sleep 0.02; done; echo $FNSH_SLOT $(printenv host)' | sort | xargs`,
      "1 big 2 small 3 big 4 big",
    ],
  ]);
});

describe("--results and --trace", () => {
  scripts([
    [
      "a second run replaces the first, and streams stay apart",
      "for n in 1 2; do fnsh each --tag --results r 'echo $1; echo e >&2; exit 3' $n >out 2>&1; done; cd r/1; grep . *",
      "item:2\nstatus:3\nstderr:e\nstdout:2",
    ],
    ...["--log l --resume", "--writes '$1.o'"].map((options) => [
      `items that ${options} passes over keep theirs when the list changes`,
      `for list in 'c d' 'b c d' 'a b c d'; do fnsh each ${options} --results r 'touch $1.o; echo $1' $list &>/dev/null; done; grep . r/*/stdout | LC_ALL=C sort`,
      "r/1.2/stdout:c\nr/1.3/stdout:b\nr/1/stdout:a\nr/2/stdout:d",
    ]),
    [
      "values are kept too",
      "fnsh mapa --results r '6 / $1' 2 0 &>/dev/null; cat r/1/stdout r/?/status; grep -c zero r/2/stderr",
      "30\n1\n1",
    ],
    [
      "a folder that cannot be made stops all",
      "touch f; fnsh each --results f/r 'touch $1' a 2>/dev/null; echo $? *",
      "2 f",
    ],
    ["a command comes before its output", "fnsh each --trace 'echo $1' 'a b' c 2>&1", "echo 'a b'\na b\necho c\nc"],
    [
      "and at once, in parallel",
      `fnsh each -j2 --trace '${WAIT}' a b 2>err & until_true '[ $(wc -l <err) = 2 ]'; touch a b; wait; echo $?`,
      "0",
    ],
  ]);
});

needs("bash", "tmux").test("--ask runs what is agreed to, with the items on stdin", async () => {
  const terminal = await openShell("bash");
  await terminal.enter(
    `printf '%s\\n' a 'b c' d e | fnsh each --ask --log log 'echo ran $1'; echo status $? $(wc -l <log)`,
  );
  for (const [question, answer] of [
    ["a", "y"],
    ["'b c'", ""],
    ["d", "Yes"],
  ]) {
    await terminal.waitFor(`echo ran ${question} ? [y/N]`);
    await terminal.enter(answer);
  }
  await terminal.waitFor("echo ran e ?");
  await terminal.press("C-d");
  expect((await terminal.waitFor("status 0 2")).match(/^ran .*/gm)).toEqual(["ran a", "ran d"]);
});

test.each([
  ["--ask", "needs a terminal"],
  ["--force", "--force needs --writes"],
  ["--copy", "--copy needs --ssh"],
  ["--retry-delay 1s", "needs --retries"],
  ["--load 2 --ssh a", "--load cannot be used with --ssh"],
  ["--ssh 0/a", "8/big"],
  ["-j 0%", "a share of the cores"],
  ["--writes=", "expects a template"],
])("%s is refused", async (options, message) => {
  const result = await runFnsh(["each", ...options.split(" "), "echo $1", "a"]);
  expect(result).toMatchObject({ stdout: "", stderr: expect.stringContaining(message), status: 2 });
});
