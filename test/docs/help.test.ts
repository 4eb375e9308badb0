import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { COMMANDS, commandNames, describeCommand } from "../../src/cli/command-table.js";
import { MODIFIERS, SAMPLE } from "../../src/cli/help/lambda.js";
import { FIRST_VERBS } from "../../src/cli/help/overview.js";
import { TOPIC_NAMES } from "../../src/cli/help/topics.js";
import { VERB_HELP } from "../../src/cli/help/verbs.js";
import { optionsOfVerb } from "../../src/jobs/options/table.js";
import { VERBS } from "../../src/verbs/table.js";
import { needs, ROOT, run, runFnsh, runScript } from "../support/index.js";

// These need a key ring, and test/project runs them with one.
const NEED_KEYS = ["sign", "verify"];
const PAGES = [...Object.keys(VERBS), ...Object.keys(COMMANDS)];
const FILES = `
  printf 'b\\na\\nb\\n' > a.txt; : > 'b c.txt'; touch A.JPEG B.JPEG
  echo 'GET /' > a.log; echo 'ERROR full' > b.log
  printf 'region,qty\\nnorth,2\\nsouth,1\\n' > sales.csv`;

/** A page's examples run in turn, in one folder, since one may undo or read what another did. */
test.each([
  ...PAGES.filter((name) => !NEED_KEYS.includes(name)).map((name) => [name, describeCommand(name).examples]),
  ["the overview", FIRST_VERBS.map(([, , example]) => example)],
])("the examples of %s", async (_, examples: string[]) => {
  const { cwd } = await runScript(FILES);
  const env = { XDG_STATE_HOME: join(cwd, ".state") };
  expect(examples).not.toEqual([]);
  for (const example of examples) {
    const { status, stderr } = await runScript(`set -o pipefail\n${example}`, { cwd, env });
    expect([status, stderr.includes("fnsh:")], `${example}\n${stderr}`).toEqual([0, false]);
  }
});

test.each(Object.keys(COMMANDS).filter((name) => name !== "args" && name !== "help"))(
  "%s --help is its help",
  async (name) => {
    const { stdout, status } = await runFnsh([name, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toContain(`Usage: fnsh ${name} `);
    for (const line of COMMANDS[name].examples[0].split("\n")) expect(stdout).toContain(line);
  },
);

test("a verb's help lists its options by topic", async () => {
  const { stdout } = await runFnsh(["help", "each"]);
  expect(stdout).toMatch(/^Records:\n {2}--fields /m);
  expect(stdout).toMatch(/^Long jobs:\n {2}--log /m);
});

test.each(Object.keys(VERBS))(
  "the help of %s leads with examples and common options, and has them all",
  async (verb) => {
    const { stdout } = await runFnsh([verb, "--help"]);
    const [, , common] = stdout.split("\n\n");
    expect(stdout).toMatch(/^Usage: .*\n.*\n\nExamples:\n/);
    expect(common.match(/^ {2}-/gm)).toHaveLength(VERB_HELP[verb].common.length);
    expect(stdout.split("\n", 23).join("\n")).toMatch(/fnsh help lambda.*fnsh help recipes.*man fnsh/);
    for (const { name } of optionsOfVerb(verb)) expect(stdout).toMatch(new RegExp(`^ {2}(-., )?--${name} `, "m"));
  },
);

test.each([...PAGES, ...TOPIC_NAMES])("help %s fits 80 columns", async (name) => {
  const { stdout, status } = await runFnsh(["help", name]);
  expect([status, stdout.split("\n").filter((line) => line.length > 80)]).toEqual([0, []]);
});

test.each([[["help"]], [["help", "lambda"]]])("%j fits one screen, with the prompt", async (args) => {
  expect((await runFnsh(args)).stdout).toMatch(/^(.{0,80}\n){15,23}$/);
});

test("the modifiers give what help lambda says", async () => {
  const { stdout } = await runFnsh(["map", MODIFIERS.map(([code]) => code).join(" "), SAMPLE]);
  expect(stdout).toBe(`${MODIFIERS.map(([, , result]) => result).join(" ")}\n`);
  const help = await runFnsh(["help", "modifiers"]);
  for (const text of MODIFIERS.flat()) expect(help.stdout).toContain(text);
});

test("help recipes is the page, with its code as it stands and no Markdown", async () => {
  const page = readFileSync(join(ROOT, "docs/recipes.md"), "utf8");
  const { stdout } = await runFnsh(["help", "recipes"]);
  const blocks = [...page.matchAll(/^```console.*\n([^`]*)```/gm)].map(([, code]) => code.replace(/^(?=.)/gm, "  "));
  expect(blocks.length).toBeGreaterThanOrEqual(15);
  for (const text of [...blocks, ...page.match(/(?<=^## ).*/gm)]) expect(stdout).toContain(text);
  expect(stdout).not.toMatch(/`|\]\(|\*\*|^[#|] /m);
});

test("words pick recipes", async () => {
  const { stdout } = await runFnsh(["help", "recipes", "CSV", "split"]);
  expect(stdout.match(/.*(?=\n---)/g).filter(Boolean)).toEqual(["Split a CSV file by a column"]);
});

test.each([
  [["lambda", "$1", "a"], 'unknown command "lambda"; see "fnsh help lambda"'],
  [["help", "recipies"], 'did you mean "recipes"?'],
  [["help", "recipes", "zebra"], 'no recipe has "zebra"'],
  [["help", "docker"], 'see "fnsh help recipes docker"'],
  [["help", "csv"], "--csv is an option"],
  [["-j4", "each", "echo $1"], "--jobs N is an option, and goes after the verb"],
  [["echo $1", "a"], "a verb comes before the lambda"],
])("%j is refused with a lead", async (args, message) => {
  const { status, stdout, stderr } = await runFnsh(args);
  expect([status, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
});

needs("man").test("the manual page shows every option and example, ready to paste", async () => {
  const { stdout, stderr } = await run(["man", "--warnings", "-l", `${ROOT}/dist/fnsh.1`], {
    env: { MANWIDTH: "300" },
  });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^ +Long jobs\n +--log /m);
  for (const text of ["fnsh help lambda", "$1:gs/a/o/", "$FNSH_KEY", "Find duplicate files"])
    expect(stdout).toContain(text);
  for (const { options, examples } of commandNames().map(describeCommand)) {
    for (const text of [
      ...options.map(({ name }) => `--${name}`),
      ...examples.flatMap((example) => example.split("\n")),
    ])
      expect(stdout).toContain(text);
  }
});
