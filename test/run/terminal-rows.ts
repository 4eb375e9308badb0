import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { needs, poll, run } from "../support/index.js";
import { openShell } from "../support/terminal.js";

const { test } = needs("tmux", "ps", "bash");

const pidsIn = (cwd: string, count: number) =>
  poll(() => {
    const pids = readFileSync(join(cwd, "pids"), "utf8").trim().split("\n");
    return pids.length === count && pids;
  });
const statesOf = async (pids: string[]) =>
  (await run(["ps", "-o", "state=", "-p", pids.join()])).stdout.replace(/\s/g, "");

/** What holds for process trees on a terminal. `system` is added to the environment. */
export function treesBehaveOnTerminal(system = {}) {
  test("Ctrl-Z stops the items, and fg continues them", async () => {
    const terminal = await openShell("bash", "", { env: system });
    await terminal.enter("fnsh each -j2 'echo $$ >>pids; until [ -e go ]; do sleep 0.02; done; echo $1 finished' a b");
    const pids = await pidsIn(terminal.cwd, 2);
    await terminal.press("C-z");
    await poll(async () => (await statesOf(pids)) === "TT");
    writeFileSync(join(terminal.cwd, "go"), "");
    await terminal.enter("fg");
    expect(await terminal.waitFor("b finished")).toContain("a finished\nb finished");
  });

  test("Ctrl-C ends a job whose parent has already gone", async () => {
    const terminal = await openShell("bash", "", { env: system });
    await terminal.enter("fnsh each -j2 '(sleep 300 & echo $! >>pids); sleep 300' a b");
    const pids = await pidsIn(terminal.cwd, 2);
    await terminal.press("C-c");
    await terminal.waitForPrompt();
    expect(await statesOf(pids)).toMatch(/^Z*$/);
  });

  test("an item from stdin can ask on the terminal", async () => {
    const terminal = await openShell("bash", "", { env: system });
    await terminal.enter(
      "echo a | fnsh each -j2 'printf %s? $1 >/dev/tty; read -r answer </dev/tty; echo got $answer'",
    );
    await terminal.waitFor("a?");
    await terminal.enter("yes");
    expect(await terminal.waitFor("got yes")).toContain("a?yes\ngot yes");
  });

  test("a timeout ends a job whose parent has already gone", async () => {
    const terminal = await openShell("bash", "", { env: system });
    await terminal.enter("fnsh each --timeout 1s '(sleep 300 & echo $! >>pids); sleep 300' a; echo status $?");
    const pids = await pidsIn(terminal.cwd, 1);
    await terminal.waitFor("status 124");
    expect(await statesOf(pids)).toMatch(/^Z*$/);
  });

  test("kill -9 ends a job whose parent has already gone", async () => {
    const terminal = await openShell("bash", "", { env: system });
    await terminal.enter("fnsh each -j2 '(nohup sleep 300 & echo $! >>pids); sleep 300' a b >out 2>&1 &");
    const pids = await pidsIn(terminal.cwd, 2);
    await terminal.enter("kill -9 $!");
    await expect.poll(() => statesOf(pids), { timeout: 30_000 }).toMatch(/^Z*$/);
  });
}
