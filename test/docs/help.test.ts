import { expect, test } from "vitest";
import { COMMANDS, commandNames, describeCommand } from "../../src/cli/command-table.js";
import { VERBS } from "../../src/verbs/table.js";
import { needs, ROOT, run, runFnsh, runScript } from "../support/index.js";

// These need a key ring, and test/project runs them with one.
const NEED_KEYS = ["sign", "verify"];
const examples = Object.entries({ ...VERBS, ...COMMANDS }).flatMap(([name, info]) =>
  NEED_KEYS.includes(name) ? [] : info.examples,
);

test.each(examples)("the example %s", async (example) => {
  const { status, stderr } = await runScript(example);
  expect([status, stderr.includes("fnsh:")], stderr).toEqual([0, false]);
});

test.each(Object.keys(COMMANDS).filter((name) => name !== "args" && name !== "help"))(
  "%s --help is its help",
  async (name) => {
    const { stdout, status } = await runFnsh([name, "--help"]);
    expect(status).toBe(0);
    expect(stdout).toContain(`Usage: fnsh ${name} `);
    expect(stdout).toContain(COMMANDS[name].examples[0]);
  },
);

test("a verb's help lists its options by topic", async () => {
  const { stdout } = await runFnsh(["help", "each"]);
  expect(stdout).toMatch(/^Records:\n {2}--fields /m);
  expect(stdout).toMatch(/^Long jobs:\n {2}--log /m);
});

needs("man").test("the manual page shows every option and example, ready to paste", async () => {
  const { stdout, stderr } = await run(["man", "--warnings", "-l", `${ROOT}/dist/fnsh.1`], {
    env: { MANWIDTH: "300" },
  });
  expect(stderr).toBe("");
  expect(stdout).toMatch(/^ +Long jobs\n +--log /m);
  for (const { options, examples } of commandNames().map(describeCommand)) {
    for (const text of [...options.map(({ name }) => `--${name}`), ...examples]) expect(stdout).toContain(text);
  }
});
