import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { needs, poll } from "../../support/index.js";
import { openShell } from "../../support/terminal.js";

const { test } = needs("tmux", "bash");
const PROBE = 'for stream in 0 1 2; do [ -t $stream ] && seen="$seen$stream"; done; echo "terminals: $seen."';

test.each([
  ["echo a | fnsh eachf 'sh probe'", "12"],
  ["echo a | fnsh eachf --pipe 'sh probe'", "12"],
  ["echo a | fnsh eachf --tty 'sh probe'", "012"],
  ["echo a | fnsh eachf --tag 'sh probe'", ""],
])("%s has the terminal on %j", async (line, streams) => {
  const terminal = await openShell("bash");
  writeFileSync(join(terminal.cwd, "probe"), PROBE);
  await terminal.enter(line);
  expect(await terminal.waitFor(/terminals: \d*\./)).toContain(`terminals: ${streams}.`);
});

test.each([
  ["INT", "-j2 'sh job; touch after'"],
  ["INT", "-j2 'cd .; sh job; touch after'"],
  ["TERM", "--via env 'sh job; touch after'"],
])("after Ctrl-C a handler of %s runs to its end, and nothing follows it: %s", async (signal, words) => {
  const terminal = await openShell("bash");
  const job = `trap 'kill $!; sleep 0.3 && echo tidied; exit 0' ${signal}; sleep 60 & : >up; wait`;
  writeFileSync(join(terminal.cwd, "job"), job);
  await terminal.enter(`fnsh each --grace 20s ${words} a`);
  await poll(() => existsSync(join(terminal.cwd, "up")));
  await terminal.press("C-c");
  await terminal.waitFor("tidied");
  await terminal.waitForPrompt();
  expect(existsSync(join(terminal.cwd, "after"))).toBe(false);
});
