import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { widthOf } from "../../../src/base/width.js";
import { Layout } from "../../../src/items/table/aligned/layout.js";
import { SEED } from "../../support/index.js";
import { bytesOf, readInAnyChunks, readInput } from "../records-support.js";

const read = (names: string, ...lines: string[]) =>
  readInAnyChunks("--words --header", names ? `|${names}| x` : "$1", bytesOf(`${lines.join("\n")}\n`));

const CONTAINERS = [
  "CONTAINER ID   IMAGE   COMMAND      STATUS                  PORTS    NAMES",
  '4c01db0b339c   web:1   "run  it…"   Up 3 hours                       one',
  'd7886598dbe2   db      "sh"         Exited (0) 2 days ago   80/tcp   日本 語',
];
const MEMORY = [
  "               total        used   available",
  "Mem:            23Gi       514Mi        22Gi",
  "Swap:             0B          0B",
];
const DISKS = [
  "Filesystem      Size Use% Mounted on",
  "/dev/vda        252G  25% /",
  "map auto_home      0 100% /mnt/my disk",
];
const PROCESSES = [
  "USER       PID    VSZ   RSS TTY      STAT START   TIME COMMAND",
  "root         1  68744 17212 ?        S<Lsl 17:08  1:19 init  splash",
  "ann    1234567 1459617792 1234567 pts/0 Sl 17:09 1234:56 vi a",
];

test.each([
  [
    "container_id image status ports names",
    CONTAINERS,
    ["4c01db0b339c|web:1|Up 3 hours||one", "d7886598dbe2|db|Exited (0) 2 days ago|80/tcp|日本 語"],
  ],
  ["id command", CONTAINERS, ['4c01db0b339c|"run  it…"', 'd7886598dbe2|"sh"']],
  ["ports...", CONTAINERS, ["one", "80/tcp   日本 語"]],
  [
    "",
    ["CONTAINER ID   IMAGE   STATUS       NAMES", "abc            x       Up 3 hours   web"],
    ["abc|x|Up 3 hours|web"],
  ],
  ["total available", MEMORY, ["23Gi|22Gi", "0B|"]],
  ["", MEMORY, ["Mem:|23Gi|514Mi|22Gi", "Swap:|0B|0B|"]],
  ["filesystem use mounted_on", DISKS, ["/dev/vda|25%|/", "map auto_home|100%|/mnt/my disk"]],
  ["mounted", DISKS, ["/", "/mnt/my disk"]],
  ["rss stat start command", PROCESSES, ["17212|S<Lsl|17:08|init  splash", "1234567|Sl|17:09|vi a"]],
  [
    "",
    ["  PID                  STARTED CMD", "  123 Fri Dec  4 17:08:50 2026 a b"],
    ["123|Fri Dec  4 17:08:50 2026|a b"],
  ],
  [
    "",
    ["NAME    SIZE TYPE MOUNTPOINTS", "sda     256G disk ", "│ └─a     1G part /my disk"],
    ["sda|256G|disk|", "│ └─a|1G|part|/my disk"],
  ],
  [
    "label size",
    ["NAME FSTYPE LABEL   SIZE", "sda                   1G", "sdb  ext4   a b       2G"],
    ["|1G", "a b|2G"],
  ],
  [
    "node restarts age",
    [
      "RESTARTS     AGE   NODE   NOMINATED NODE   X",
      "3 (2d ago)   5d    n1     <none>           y",
      "12 (4m ago)   61m   n2   <none>   y",
    ],
    ["n1|3 (2d ago)|5d", "n2|12 (4m ago)|61m"],
  ],
  [
    "name description",
    ["| Status=Not/Inst", "||/ Name   Description", "+++-======-===========", "ii  bash   a shell"],
    ["bash|a shell"],
  ],
  [
    "",
    ["State  Recv-Q Local Address:Port Peer Address:Port", "LISTEN 0            0.0.0.0:2024      0.0.0.0:*"],
    ["LISTEN|0|0.0.0.0:2024|0.0.0.0:*"],
  ],
  ["y", ["# x y", "1 2"], ["2"]],
  ["name", ["#  name  size  note", "1  a     2"], ["a"]],
  // These only look as if they might line up.
  ["name size", ["name size", "alexander 5", "a b c"], ["alexander|5", "a|b c"]],
  ["b", ["A    B    C", "abcdefg   y z"], ["y"]],
  ["name size", ["name          size", "a    5", "b 6"], ["a|5", "b|6"]],
  ["name size note", ["id  name          size  note", "1   a    5              x"], ["a|5|x"]],
])("|%s| of %j", async (names, lines, rows) => {
  expect(await read(names, ...lines)).toMatchObject({ rows: rows.map(bytesOf), error: undefined, said: [] });
});

test("a row that does not line up fails where only position tells the columns", async () => {
  const lines = [...CONTAINERS, "d7886598dbe2   db:latest-alpine sh Up 2 days web"];
  const { rows, error } = await read("status", ...lines);
  expect(rows).toHaveLength(2);
  expect(error).toMatch(/^line 4 does not line up.*--skip-bad/);
  expect(await read("id", ...lines)).toMatchObject({ error: undefined, said: [] });
});

test.each([
  [["a    b    c", "1    2    3", "toolong 3"], /^line 3 does not line up/],
  [["city        pop", "Rome        3", "New York"], /^line 3 does not line up/],
  [["a\tb\tc", "x y\t2\t3"], /^line 2 .*--tsv/],
])("%j is read by its words, with a warning", async (lines, warning) => {
  expect(await read("", ...lines)).toMatchObject({ error: undefined, said: [expect.stringMatching(warning)] });
});

const word = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), minLength: 1, maxLength: 7 });
const MEASURES = [widthOf, (text: string) => [...text].length, (text: string) => Buffer.byteLength(text)];

function layOut(rows: string[][], isRight: boolean[], gap: number, measure: (text: string) => number) {
  const widths = isRight.map((_, column) => Math.max(...rows.map((row) => measure(row[column]))));
  const padded = (cell: string, column: number) => {
    const padding = " ".repeat(widths[column] - measure(cell));
    return isRight[column] ? padding + cell : cell + padding;
  };
  return rows.map((row) => row.map(padded).join(" ".repeat(gap)));
}

const tablesOf = (cell: fc.Arbitrary<string>) =>
  fc.integer({ min: 2, max: 5 }).chain((width) => {
    const row = <T>(of: fc.Arbitrary<T>) => fc.array(of, { minLength: width, maxLength: width });
    return fc.record({
      titles: row(word("AB")),
      isRight: row(fc.boolean()),
      rows: fc.array(row(cell), { minLength: 1, maxLength: 5 }),
    });
  });

test("an aligned table gives its cells, whatever it counts as a column of the screen", () => {
  const cell = fc.array(word("xy1é語"), { maxLength: 3 }).map((words) => words.join(" "));
  const cases = fc.tuple(
    tablesOf(cell),
    fc.integer({ min: 2, max: 4 }),
    fc.constantFrom(...MEASURES),
    fc.integer({ min: 1, max: 30 }),
  );
  const holds = async ([{ titles, isRight, rows: given }, gap, measure, size]) => {
    // A row with one cell is no different from words that were never lined up.
    const rows = given.filter((row) => row.slice(1).some(Boolean));
    const text = bytesOf(layOut([titles, ...rows], isRight, gap, measure).join("\n"));
    const { parameters, error, said } = await readInput("--words --header", "$1", text, size);
    // Only a row with wide characters can line up in two ways.
    if (said.some((line) => line.includes("two ways")) && /[^\0-~]/.test(text)) return;
    expect({ parameters, error, said }).toEqual({
      parameters: rows.map((row) => row.map(bytesOf)),
      error: undefined,
      said: [],
    });
  };
  return fc.assert(fc.asyncProperty(cases, holds), { seed: SEED, numRuns: 300 });
});

test("a table of one word to a column reads as its words, however far values overflow", () => {
  const cases = fc.tuple(
    tablesOf(word("xy1")),
    fc.integer({ min: 1, max: 3 }),
    fc.array(fc.nat(6), { minLength: 5, maxLength: 5 }),
  );
  const holds = async ([{ titles, isRight, rows }, gap, widths]) => {
    const padded = (cell, column) => cell[isRight[column] ? "padStart" : "padEnd"](widths[column]);
    const text = [titles, ...rows].map((row) => row.map(padded).join(" ".repeat(gap))).join("\n");
    const { parameters, error, said } = await readInput("--words --header", "$1", text);
    // A later row may line up in another way by chance, which must then be said.
    if (!said.some((line) => line.includes("read by position")))
      expect({ parameters, error }).toEqual({ parameters: rows, error: undefined });
  };
  return fc.assert(fc.asyncProperty(cases, holds), { seed: SEED, numRuns: 300 });
});

test("a row that is seen at a glance to be out of line reads as it would if it were judged", () => {
  const cell = fc.array(word("xy1"), { maxLength: 2 }).map((words) => words.join(" "));
  const cases = fc.tuple(
    tablesOf(fc.oneof(word("xy1"), word("xy1"), cell)),
    fc.integer({ min: 1, max: 3 }),
    fc.array(fc.nat(8), { minLength: 5, maxLength: 5 }),
  );
  const holds = async ([{ titles, isRight, rows }, gap, widths]) => {
    const padded = (value, column) => value[isRight[column] ? "padStart" : "padEnd"](widths[column]);
    const text = [titles, ...rows].map((row) => row.map(padded).join(" ".repeat(gap))).join("\n");
    const quick = await readInput("--words --header", "$1", text);
    const shortcut = vi.spyOn(Layout.prototype, "isOutOfLine").mockReturnValue(false);
    expect(quick).toEqual(await readInput("--words --header", "$1", text).finally(() => shortcut.mockRestore()));
  };
  return fc.assert(fc.asyncProperty(cases, holds), { seed: SEED, numRuns: 1000 });
});
