import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { commandNames } from "../../../src/cli/command-table.js";
import { EQUIVALENTS, MISSING, WORDS } from "../../../src/cli/other-tools/table.js";
import { parseVerbOptions } from "../../../src/cli/verb/options.js";
import { VERB_OPTIONS } from "../../../src/jobs/options/table.js";
import { runFnsh } from "../../support/index.js";

test("the page has the table's rows", async () => {
  const path = fileURLToPath(new URL("../../../docs/other-tools.md", import.meta.url));
  const lines = (rows: readonly (readonly unknown[])[], width: number) =>
    rows
      .map(
        (row) =>
          `| ${row
            .slice(0, width)
            .map((cell) => String(cell).replaceAll("|", "\\|"))
            .join(" | ")} |\n`,
      )
      .join("");
  const page = readFileSync(path, "utf8")
    .replace(/(^\| To \|.*\n.*\n)(?:\|.*\n)*/m, (_, head) => head + lines(EQUIVALENTS, 5))
    .replace(/(^\| Word \|.*\n.*\n)(?:\|.*\n)*/m, (_, head) => head + lines(WORDS, 3))
    .replace(/(^\| Option \|.*\n.*\n)(?:\|.*\n)*/m, (_, head) => head + lines(MISSING, 2));
  await expect(page).toMatchFileSnapshot(path);
});

test.each([
  ["-P4", '"-P"; to run N at once, use -j N or -j auto'],
  ["--max-procs=4", "use -j N"],
  ["-I{}", "$1"],
  ["-k", "to keep input order is the default"],
  ["--joblog x", "use --log FILE"],
  ["--dryrun", "use --dry-run"],
  ["-X", "fnsh has none; instead: a loop"],
  ["-0rtP4", "as for -P, to run N at once"],
  ["-atodo", /use --from FILE$/],
  ["-j0", "-j auto runs one item for each core"],
  ["--watch", "fnsh has nothing to run when a file changes; use inotifywait"],
  ["--parallel=4", "use fnsh each -j auto"],
  ["--group-by", "use fnsh each --by KEY"],
  ["-F,", /use --fields SEP$/],
  ["--invert", "--invert is not for each, only for filter"],
  ["--shel", 'did you mean "--shell"?'],
  ["-Z", /^unknown option "-Z"$/],
])("each %s is refused with %s", async (words, advice) => {
  await expect(parseVerbOptions("each", [...words.split(" "), "echo $1"])).rejects.toThrow(advice);
});

test.each([
  ["groupby", "--by KEY"],
  ["Group_By", "--by KEY"],
  ["sum", "countby --sum X"],
  // By their spelling, these are closest to map, scan and sign.
  ["max", "--max"],
  ["mean", "--mean"],
  ["join", "fnsh has nothing to join two tables by a key; use join or mlr join"],
  ["zmv", "fnsh rename"],
  ["xargs", "fnsh each"],
  ["--watch", "inotifywait"],
  ["-P", "use -j N"],
])("fnsh %s leads to %s", async (word, advice) => {
  const { status, stdout, stderr } = await runFnsh([word, "$1", "a"]);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(advice);
  expect(stderr).not.toContain("did you mean");
});

test("each word has one row and is not ours, and its advice names only what fnsh has", () => {
  const ours = [...commandNames(), ...VERB_OPTIONS.map(({ name }) => `--${name}`)];
  const words = WORDS.flatMap(([listed, , , also = []]) => [...listed.replaceAll("`", "").split(", "), ...also]);
  expect(words.filter((word, at) => ours.includes(word) || words.indexOf(word) !== at)).toEqual([]);
  const named = WORDS.flatMap(
    ([, , advice]) => advice.replace(/`inotifywait[^|]*/, "").match(/(?<=fnsh )\w+|--[\w-]+/g) ?? [],
  );
  expect(named.length).toBeGreaterThan(WORDS.length);
  expect(named.filter((word) => !ours.includes(word))).toEqual([]);
});

test.each([
  ["sortby", "-n", "use sortbya"],
  ["sortby", "-rn", "use sortbya"],
  ["sortby", "-k2", "the lambda is the key"],
  ["uniqby", "-c", "use countby"],
] as const)("%s %s is read as the option of sort or uniq", async (verb, option, advice) => {
  await expect(parseVerbOptions(verb, [option, "$1", "a"])).rejects.toThrow(advice);
});
