import { expect } from "vitest";
import { needs } from "../support/index.js";
import { openShell } from "../support/terminal.js";

const SCREEN = { columns: 80, rows: 24 };
const LAST_OPTION = "-h, --help";

needs("tmux", "bash", "less").test("a long page starts at its top", async () => {
  const terminal = await openShell("bash", "", SCREEN);
  await terminal.enter('fnsh each --help; echo "status $?"');
  expect(await terminal.waitFor("q to quit")).toMatch(/^Usage: fnsh each .*\n.*\n\nExamples:/m);
  await terminal.press("G");
  await terminal.waitFor(LAST_OPTION);
  await terminal.press("q");
  await terminal.waitFor("status 0");
});

needs("tmux", "bash").test.each([
  ["PAGER='sed s/^/paged:/' fnsh help each", /^paged: +-h, --help/m],
  ["PAGER='sed s/^/paged:/' fnsh help lambda", /^A lambda goes/m],
  ["PAGER='sed s/^/paged:/' fnsh help each </dev/null", /^ +-h, --help/m],
  ["PAGER= fnsh help each", /^ +-h, --help/m],
  ["PAGER=no-such-pager fnsh help each", /^ +-h, --help/m],
])("%s shows %s", async (command, text) => {
  const terminal = await openShell("bash", "", { columns: 80, rows: 30 });
  await terminal.enter(`${command}; echo "status $?"`);
  expect(await terminal.waitFor("status 0")).toMatch(text);
});
