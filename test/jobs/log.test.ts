import { existsSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { KeyCounts } from "../../src/jobs/log/key-counts.js";
import { poll, runFnsh, SEED, scripts, startFnsh, temporaryFolder } from "../support/index.js";

const linesOf = (file: string) => readFileSync(file, "utf8").split("\n").slice(0, -1);

const SHORTHANDS = `
first() { fnsh map --log log '$1' "$@" >/dev/null; }
again() { fnsh map --log log --resume '$1' "$@" 2>&1 | xargs; }
refused() { cp log saved; fnsh "$@" 2>&1; echo "status $?"; cmp log saved; }`;

const ROWS = [
  [
    "what failed runs again, wherever it now stands, with its index",
    `l='echo $1$FNSH_INDEX; [ $1 != b -o -e ok ]'; fnsh each --log log "$l" a b c >/dev/null; touch ok
     fnsh each --log log --resume "$l" c d a b; fnsh each --log log --resume "$l" a b c d; echo $?`,
    "d2\nb4\n0",
  ],
  [
    "the native back end keeps indexes",
    `l='$1$FNSH_INDEX'; fnsh map --log log $l b; fnsh map --log log --resume $l a b c`,
    "b1\na1\nc3",
  ],
  ["repeated items are counted", "first a a b; again a b a a b; again a a a a b b", "a b\na"],
  [
    "--fail-fast logs all up to the failure",
    `fnsh mapa --fail-fast --log log '$1' 1 x 3; wc -l <log; fnsh mapa --log log --resume '$1' 1 2 3`,
    "1\n2\n2\n3",
  ],
  [
    "the items of a batch are matched one by one",
    `for list in 'a c' 'a b c d'; do fnsh each --batch --log log --resume 'echo "$@"' $list; done`,
    "a c\nb d",
  ],
  [
    "a block is matched by its hash",
    `for n in 2 2 3; do seq $n | fnsh each --pipe --log log --resume 'wc -l'; done; grep -c itemHash log`,
    "2\n3\n2",
  ],
  [
    "parameters are part of the content",
    `for s in , , :; do fnsh map --fields $s --log log --resume '$2' a,b:c; done`,
    "b:c\nc",
  ],
  ["a missing log is a fresh start", "again a b; again a b c", "a b\nc"],
  ["a run without --resume runs all and appends", "first a; first a b; wc -l <log", "3"],
  [
    "a predicate's no is done",
    `l='[ $1 = a ]'; fnsh filter --log log "$l" a b; fnsh filter --log log --resume "$l" a b; wc -l <log`,
    "a\n2",
  ],
  [
    "a fault is not done",
    `for _ in 1 2; do fnsh filtera --log log --resume '$1' 0 x; done; grep -c '"x".*false,"fault"' log; wc -l <log`,
    "2\n3",
  ],
  [
    "bytes that are not UTF-8 are told apart",
    `first $'\\xff' $'\\n"é'; fnsh map --log log --resume '$1' $'\\xfe' $'\\xff' $'\\n"é' | hex`,
    "fe0a",
  ],
  [
    "a huge item is logged by its hash",
    `x=$(printf %50000s | tr ' ' x); first $x; again $x a; grep -c itemHash log; [ $(wc -c <log) -lt 999 ] && echo small`,
    "a\n1\nsmall",
  ],
  [
    "a line torn at any byte does no harm, then or later",
    `first a; mv log whole; for n in 1 5 12 24 40 $(($(wc -c <whole) - 2)); do head -c $n whole >log; echo "$(again a b)/$(again a b c)"; done | uniq`,
    "a b/c",
  ],
  ["damage after the first line does no harm", `first a; printf '\\0\\0{"x' >>log; again a b; again a b c`, "b\nc"],
  [
    "a log saved with CRLF and a byte-order mark opens",
    `first a b; { printf '\\xef\\xbb\\xbf'; sed 's/$/\\r/' log; } >new; mv new log; again a b c`,
    "c",
  ],
  [
    "a file that is no log is left alone",
    `for text in notes '{"a":1}' '{"version":1,"words":[]}' '{'$'\\n'' "a": 1}'; do echo "$text" >log; refused map --log log '$1' a; done | sort -u`,
    'fnsh: "log" is not a job log, so it is left as it is; give --log another file\nstatus 2',
  ],
  [
    "a later version is left alone",
    `first a; echo '{"version":2,"command":"map"}' >>log; refused map --log log '$1' a`,
    'fnsh: the log "log" has version 2, and this fnsh knows only version 1\nstatus 2',
  ],
  [
    "another lambda is refused, unless that is overridden",
    `first a; refused map --log log --resume 'x$1' a b; fnsh map --log log --resume-anyway 'x$1' a b`,
    'fnsh: "log" is the log of another lambda, "$1"; --resume-anyway passes over its items all the same\nstatus 2\nxb',
  ],
  [
    "another verb is refused",
    `first 1; refused mapa --log log --resume '$1' 1`,
    'fnsh: "log" is the log of another command, "map"; --resume-anyway passes over its items all the same\nstatus 2',
  ],
  [
    "long lambdas are told apart by their hash",
    `x=$(printf %300s); for l in "$x"a "$x"a "$x"b; do fnsh map --log log --resume "$l" 1 | wc -l; done; grep -c lambdaHash log`,
    "1\n0\n0\n1",
  ],
  [
    "--resume needs --log",
    "fnsh map --resume '$1' a 2>&1; echo $?",
    "fnsh: --resume needs the log of the earlier run: --log FILE\n2",
  ],
  [
    "a log that cannot be written stops the run",
    `(ulimit -f 1; seq 99999 | fnsh map --log log '$1' 2>&1 >/dev/null; echo $?)`,
    'fnsh: cannot write the log "log": file too large\n1',
  ],
  [
    "an item whose output was not written is not logged",
    `(ulimit -f 1; fnsh map --log log '$1' "$(printf %2000s)" >out); echo $?; wc -l <log`,
    "1\n0",
  ],
] as const;

scripts(ROWS, { before: SHORTHANDS });

test("a line describes itself, in a private file", async () => {
  const { cwd } = await runFnsh(["each", "--log", "log", "exit $1", "3"]);
  expect(JSON.parse(linesOf(join(cwd, "log"))[0])).toMatchObject({
    version: 1,
    command: "each",
    lambda: "exit $1",
    index: 1,
    item: "3",
    status: 3,
    succeeded: false,
    time: expect.stringMatching(/^\d{4}-.*Z$/),
  });
  expect(statSync(join(cwd, "log")).mode & 0o777).toBe(0o600);
});

test.each(["1", "0"])("an item is logged while the input is silent (FNSH_NATIVE=%s)", async (FNSH_NATIVE) => {
  const cwd = temporaryFolder();
  const { child, result } = startFnsh(["map", "--log", "log", "$1"], { cwd, env: { FNSH_NATIVE } });
  child.stdin.write("a\n");
  await poll(() => linesOf(join(cwd, "log")).length === 1);
  child.stdin.end();
  expect((await result).stdout).toBe("a\n");
});

test("after kill -9 at any moment, a resume loses no item and repeats only what was not logged", async () => {
  const cwd = temporaryFolder();
  const log = join(cwd, "log");
  const items = Array.from({ length: 600 }, (_, index) => String(index));
  const args = ["each", "-j2", "--log", "log", "--resume", "env echo $1", ...items];
  const printed: string[] = [];
  let unlogged = 0;
  for (const more of fc.sample(fc.nat(80), { seed: SEED, numRuns: 5 })) {
    const before = existsSync(log) ? linesOf(log).length : 0;
    const { child, result } = startFnsh(args, { cwd });
    await poll(() => linesOf(log).length >= Math.min(items.length, before + more), { intervalMs: 1 });
    child.kill("SIGKILL");
    const lines = (await result).stdout.split("\n").slice(0, -1);
    printed.push(...lines);
    unlogged += lines.length - (linesOf(log).length - before);
  }
  printed.push(...(await runFnsh(args, { cwd })).stdout.split("\n").slice(0, -1));
  expect(new Set(printed)).toEqual(new Set(items));
  expect(printed.length).toBeLessThanOrEqual(items.length + unlogged);
  expect(unlogged).toBeLessThanOrEqual(20);
});

test("keys keep their counts as the table grows", () => {
  const counts = new KeyCounts();
  const keys = Array.from({ length: 300_000 }, (_, key) => key);
  for (const key of keys) for (let time = 0; time < key % 3; time++) counts.add(String(key));
  const taken = keys.map((key) => [0, 1, 2].filter(() => counts.take(String(key))).length);
  expect(taken).toEqual(keys.map((key) => key % 3));
  expect(counts.remaining).toBe(0);
});
