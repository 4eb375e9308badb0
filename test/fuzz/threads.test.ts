import { writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect } from "vitest";
import { FNSH, run, temporaryFolder } from "../support/index.js";
import { fuzz } from "./harness.js";

const often = <T>(usual: fc.Arbitrary<T>, ...rare: T[]) =>
  fc.oneof({ arbitrary: usual, weight: 25 }, fc.constantFrom(...rare));
const key = often(fc.constantFrom("a", "b", "a.c", "dir/b.h", "x y"), "", "\xe9", "\xc3\xa9", "#");
const number = often(fc.constantFrom("1", "25", "-3", "0.1", "1e15", "2.5"), "x", "", "9007199254740993", "1.500");
const quoted = fc.constantFrom('"p,q"', '"two\nlines"', '"a,1\nb,2\n"', '"say ""hi"""', '"\r\n"', '""');

/** By format: the header, a row, and the rows that may be malformed. */
const FORMATS = {
  lines: ["", key, ["", "a\0b"]],
  words: ["", fc.tuple(key, number).map((cells) => cells.join("  ")), ["", "  "]],
  csv: [
    "k,n",
    fc.tuple(fc.oneof(key, key, quoted), number).map((cells) => cells.join()),
    ["", "a,1,2", '"open,1', 'a"b,1', '"a"b,1', "# note"],
  ],
  tabs: ["k\tn", fc.tuple(key, number).map((cells) => cells.join("\t")), ["", "a\t1\t2", "# note"]],
  commented: [
    '# "note\n\n# more, of it\nk,n',
    fc.tuple(key, number).map((cells) => cells.join()),
    ["# note", "#,1", ""],
  ],
  aligned: [
    "K         N",
    fc.tuple(key, number).map(([k, n]) => k.padEnd(10) + n),
    ["", "a long value in k  1", "a 1", "# a note", "----------"],
  ],
  nuls: ["", fc.tuple(key, fc.constantFrom("\0", "\0", "")).map((parts) => parts.join("")), ["\0\0", "\r"]],
  jsonl: [
    "",
    fc.tuple(key, number).map(([k, n]) => JSON.stringify({ k, n })),
    ["", "{", "[1]", "3", '{"k":"\\u0000"}', "{}"],
  ],
} as const;

const JOBS: readonly (readonly [keyof typeof FORMATS, ...string[]])[] = [
  ["lines", "map", "$1:r.o"],
  ["lines", "map", "--skip-empty", "${1^^}"],
  ["lines", "filter", "[[ $1 == *b* ]]"],
  ["lines", "filter", "-v", "[[ $1 == ? ]]"],
  ["lines", "each", '[[ $1 == "#" ]] && echo odd >&2; printf "<%s>" $1'],
  ["words", "mapa", "--words", "$2 * 2"],
  ["words", "filtera", "--words", "--max-failures=2", "$2 > 1"],
  ["csv", "map", "--csv", "--header", "|n k| $n:$k"],
  ["csv", "filtera", "--csv", "--header", "--keep-header", "|n| $n > 2"],
  ["csv", "map", "--csv", "$2"],
  ["tabs", "map", "--fields", "\t", "--header", "|n| <$n>"],
  ["jsonl", "mapa", "--jsonl", "|n| $n + 1"],
  ["csv", "map", "--csv", "--header", "--skip-bad", "|k| $k"],
  ["tabs", "map", "--tsv", "--header", "--skip-bad", "|k| $k"],
  ["tabs", "map", "--words", "--header", "|n| $n"],
  ["jsonl", "map", "--jsonl", "--skip-bad", "|n| $n"],
  ["jsonl", "map", "--jsonl", "|k| $k"],
  ["lines", "map", "--raw", "<$1>"],
  ["lines", "filter", "--raw", "[[ $1 == *a.c* ]]"],
  ["nuls", "map", "-0", "<$1>"],
  ["nuls", "filter", "-0", "[[ $1 == *a.c* ]]"],
  ["words", "mapa", "--words", "--fail-fast", "$2 * 2"],
  ["words", "map", "--words", "|k rest...| $rest"],
  ["commented", "map", "--csv", "--header", "|k n| $n:$k"],
  ["aligned", "map", "--words", "--header", "|k n| $n:$k"],
  ["aligned", "countby", "--words", "--header", "--skip-bad", "--min", "|n| $n", "|k| $k"],
  ["lines", "countby", "$1:e"],
  ["words", "uniqby", "--words", "$2"],
  ["csv", "uniqby", "--csv", "--header", "|k| $k"],
  ["words", "countby", "--words", "--sum", "$2", "--mean", "$2", "--max", "$2", "$1"],
  ["csv", "countby", "--csv", "--header", "--skip-bad", "--sum", "|n| $n", "|k| $k"],
];

const cases = fc.noBias(fc.constantFrom(...JOBS)).chain(([format, ...args]) => {
  const [header, row, malformed] = FORMATS[format];
  return fc.record({
    args: fc.constant(args),
    text: fc
      .tuple(
        fc.constantFrom("", "", "\xef\xbb\xbf"),
        fc.array(often(often<string>(row, malformed[0]), ...malformed), { minLength: 40, maxLength: 90 }),
        fc.constantFrom("\n", "\n", "\r\n"),
        fc.boolean(),
      )
      .map(([mark, rows, end, isEnded]) => mark + [header || rows[0], ...rows].join(end) + (isEnded ? end : "")),
    threads: fc.integer({ min: 2, max: 4 }),
    rangeBytes: fc.integer({ min: 12, max: 90 }),
    isStdin: fc.boolean(),
  });
});

/** These are printed when a record is read, which is some way ahead of the results. */
const REMARK = /fnsh: (?:hint|skipped|the same goes|line \d+).*\n/g;

let sharedRuns = 0;
let runs = 0;

fuzz(
  "any number of threads, with tiny ranges, gives what one thread gives",
  60,
  cases,
  async ({ args, text, threads, rangeBytes, isStdin }) => {
    const cwd = temporaryFolder();
    writeFileSync(join(cwd, "list"), text, "latin1");
    const outcome = async (jobs: number) => {
      const script = isStdin ? '"$@" <list 2>&1' : '"$@" 2>&1';
      const [verb, ...rest] = args;
      const words = [process.execPath, FNSH, verb, `-j${jobs}`, ...(isStdin ? [] : ["--from", "list"]), ...rest];
      const env = { FNSH_RANGE_BYTES: `${rangeBytes}`, LC_ALL: "C.UTF-8" };
      const { stdoutBytes, status } = await run(["sh", "-c", script, "sh", ...words], { cwd, env });
      const printed = stdoutBytes.toString("latin1");
      return { printed: printed.replace(REMARK, ""), remarks: printed.match(REMARK)?.sort(), status };
    };
    const [one, many] = await Promise.all([outcome(1), outcome(threads)]);
    const report = /fnsh: other threads read (\d+) of \d+ ranges\n/;
    runs++;
    if (Number(report.exec(many.printed)?.[1]) > 0) sharedRuns++;
    expect({ ...many, printed: many.printed.replace(report, "") }).toEqual(one);
  },
  () => expect(sharedRuns).toBeGreaterThan(runs / 2),
);
