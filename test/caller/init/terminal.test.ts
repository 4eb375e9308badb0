import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { needs, poll, run } from "../../support/index.js";
import { openShell } from "../../support/terminal.js";
import { INIT } from "./support.js";

const WAIT = 'echo $$ >"pid-$1"; exec sleep 300';
const TIDY = `trap 'kill $!; exit 130' INT; sleep 300 & echo $$ >"pid-$1"; wait`;
const ASK = 'test -t 0 && test -t 1 || exit; printf "%s? " "$1"; read -r answer; echo "$1 got $answer"';

/** A line, and the items that are running when Ctrl-C comes. */
const INTERRUPTED = [
  ["each 'sh wait $1' a b last", ["a"]],
  ["each 'sh wait $1; touch pid-last' a b", ["a"]],
  ["each 'cd .; sh wait $1; exit' a b last", ["a"]],
  ["each 'sh tidy $1' a b last", ["a"]],
  ["eachf 'sh wait' a b last", ["a"]],
  ["each -j2 'sh wait $1' a b last", ["a", "b"]],
  ["printf '%s\\n' a b last | each 'sh wait $1'", ["a"]],
  ["command fnsh each 'sh wait $1' a b last", ["a"]],
] as const;

for (const shell of ["bash", "zsh", "fish"] as const) {
  const { test } = needs("tmux", "ps", shell);
  const showStatus = `echo "status ${shell === "fish" ? "$status" : "$?"}."`;

  for (const [line, running] of INTERRUPTED) {
    test(`${shell}: Ctrl-C ends ${line}`, async () => {
      const terminal = await openShell(shell, INIT[shell]);
      const file = (name: string) => join(terminal.cwd, name);
      writeFileSync(file("wait"), WAIT);
      writeFileSync(file("tidy"), TIDY);
      await terminal.enter(line);
      const pids = [];
      for (const item of running) pids.push(await poll(() => readFileSync(file(`pid-${item}`), "utf8").trim()));
      await terminal.press("C-c");
      await terminal.waitForPrompt();
      await terminal.enter(showStatus);
      expect(await terminal.waitFor(/status \d+\./)).toContain("status 130.");
      await poll(async () => !/^\s*[^Z\s]/m.test((await run(["ps", "-o", "stat=", "-p", pids.join()])).stdout));
      expect(["a", "b", "last"].filter((item) => existsSync(file(`pid-${item}`)))).toEqual(running);
      await terminal.enter("map '<$1>' again");
      await terminal.waitFor("<again>");
    });
  }

  for (const command of ["each", "command fnsh each"]) {
    test(`${shell}: a program run by ${command} gets the terminal`, async () => {
      const terminal = await openShell(shell, INIT[shell]);
      writeFileSync(join(terminal.cwd, "ask"), ASK);
      await terminal.enter(`${command} 'sh ask $1' a b; ${showStatus}`);
      for (const item of ["a", "b"]) {
        await terminal.waitFor(`${item}?`);
        await terminal.enter(item.toUpperCase());
      }
      expect(await terminal.waitFor(/status \d+\./)).toContain("a? A\na got A\nb? B\nb got B\nstatus 0.");
    });
  }

  needs("tmux", "less", shell).test(`${shell}: a full-screen program run by each gets single keys`, async () => {
    const terminal = await openShell(shell, INIT[shell]);
    for (const item of ["a", "b"]) writeFileSync(join(terminal.cwd, item), `page of ${item}\n`);
    await terminal.enter(`eachf less a b; ${showStatus}`);
    for (const item of ["a", "b"]) {
      await terminal.waitFor(`${item} (END)`);
      await terminal.type("q");
    }
    expect(await terminal.waitFor(/status \d+\./)).toContain("status 0.");
  });
}
