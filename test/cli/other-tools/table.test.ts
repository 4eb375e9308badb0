import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { EQUIVALENTS, MISSING } from "../../../src/cli/other-tools/table.js";
import { parseVerbOptions } from "../../../src/cli/verb/options.js";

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
  ["--invert", "--invert is not for each, only for filter"],
  ["--shel", 'did you mean "--shell"?'],
  ["-Z", /^unknown option "-Z"$/],
])("each %s is refused with %s", async (words, advice) => {
  await expect(parseVerbOptions("each", [...words.split(" "), "echo $1"])).rejects.toThrow(advice);
});
