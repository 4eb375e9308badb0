import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeCommand } from "../../src/cli/command-table.js";
import { ROOT, typeErrorsIn } from "../support/index.js";

// What has been released stays. These lists only grow. An option that takes a value ends in "=".
const rowsOf = (name: string) =>
  readFileSync(join(ROOT, "test/released/files", name), "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => line.split(":").map((words) => words.split(" ").filter(Boolean)));

test.each(rowsOf("commands.txt").flatMap(([commands, options]) => commands.map((command) => [command, options])))(
  "the command %s keeps its options",
  (command, released) => {
    const spellings = describeCommand(command)?.options.flatMap(({ name, short, value }) =>
      [`--${name}`, `-${short}`].map((spelling) => spelling + (value ? "=" : "")),
    );
    expect(spellings).toEqual(expect.arrayContaining(released));
  },
);

test.each(rowsOf("exports.txt"))("dist/%s keeps its exports", async ([bundle], released) => {
  expect(Object.keys(await import(join(ROOT, "dist", bundle)))).toEqual(expect.arrayContaining(released));
});

test("a program that names the released types still compiles", async () => {
  const program = `
    import type { Interpolation, ItemFailure, ItemSource, QuoteOptions, TargetName, Text } from "${ROOT}/src/index.js";
    import type { AnswerVerb, Count, FilterOptions, FoldVerb, ListVerb, SortOptions, VerbOptions } from "${ROOT}/src/index.js";
    import { any, countby, each, filter, first, fold, map, sortby } from "${ROOT}/src/index.js";
    interface Own extends VerbOptions { label?: string }
    const options: Own = { jobs: "auto", shell: "zsh", signal: AbortSignal.abort(), onStderr: (bytes: Uint8Array) => {} };
    const read: [string | undefined, number | "auto" | undefined] = [options.shell, options.jobs];
    const lists: [ListVerb<string>, ListVerb<Uint8Array>, ListVerb<Count>] = [map, each, countby];
    const ordered: [ListVerb<string, FilterOptions>, ListVerb<string, SortOptions>] = [filter, sortby];
    const answers: [AnswerVerb<boolean>, AnswerVerb<string | undefined>, FoldVerb<Promise<string>>] = [any, first, fold];
    const answer: boolean = await any("true", [1], options);
    map("$1", [], { invert: true } as FilterOptions);`;
  expect(await typeErrorsIn(program)).toBe("");
});
