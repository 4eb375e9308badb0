import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { needs, poll } from "../../support/index.js";
import { openShell } from "../../support/terminal.js";
import { INIT } from "./support.js";

const SLOW = ": >started; until [ -e go ]; do sleep 0.05; done";
const WORK = 'work() { sh slow; echo "$1" >>out; }';

const LINES = [
  "each 'sh slow; echo $1 >>out' 1 2",
  "each 'n=$1; work $1' 1 2",
  "each 'cd .; n=$1; work $1' 1 2",
  "mapf work 1 2",
  "seq 2 | each 'work $1'",
];

for (const shell of ["bash", "zsh"] as const) {
  for (const line of LINES) {
    needs("tmux", shell).test(`${shell}: Ctrl-Z stops all of ${line}, and fg goes on`, async () => {
      const terminal = await openShell(shell, `${INIT[shell]}\n${WORK}`);
      const file = (name: string) => join(terminal.cwd, name);
      writeFileSync(file("slow"), SLOW);
      await terminal.enter(line);
      await poll(() => existsSync(file("started")));
      await terminal.press("C-z");
      await terminal.waitFor(/Stopped|suspended/);
      await terminal.waitForPrompt();
      expect(existsSync(file("out"))).toBe(false);
      writeFileSync(file("go"), "");
      await terminal.enter("fg");
      await poll(() => readFileSync(file("out"), "utf8") === "1\n2\n");
    });
  }
}
