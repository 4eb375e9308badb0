import { readdirSync } from "node:fs";
import { expect } from "vitest";
import { needs } from "../../support/index.js";
import { openShell } from "../../support/terminal.js";

needs("tmux").test("--ask shows the plan and asks once, and the last line says how to undo it", async () => {
  const terminal = await openShell("bash", "touch 1 2");
  const answer = async (command: string, plan: string, keys: string[], ending: string) => {
    await terminal.enter(`clear; ${command}`);
    await terminal.waitFor(new RegExp(`^${plan}\nRename 2 files\\? \\[y/N\\]$`));
    await terminal.press(...keys);
    await terminal.waitFor(ending);
    await terminal.waitForPrompt();
    return readdirSync(terminal.cwd).sort();
  };
  const [ask, plan] = ["ls | fnsh renamea --ask '$1 + 1'", "1 -> 2\n2 -> 3"];
  expect(await answer(ask, plan, ["Enter"], "fnsh: nothing was renamed")).toEqual(["1", "2"]);
  expect(await answer(ask, plan, ["C-c"], "^C")).toEqual(["1", "2"]);
  const done = "fnsh: renamed 2 files; to take that back: fnsh rename --undo";
  expect(await answer(ask, plan, ["y", "Enter"], done)).toEqual(["2", "3"]);
  const undone = "fnsh: gave 2 files their old names";
  expect(await answer("fnsh rename --undo --ask", "2 -> 1\n3 -> 2", ["y", "Enter"], undone)).toEqual(["1", "2"]);
});
