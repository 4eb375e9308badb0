import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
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

test("a second Ctrl-C does not wait out the grace", async () => {
  const terminal = await openShell("bash");
  writeFileSync(join(terminal.cwd, "job"), "trap 'echo stubborn' INT; : >up; until [ -e go ]; do sleep 0.05; done");
  await terminal.enter("fnsh eachf --grace 5m 'sh job' a");
  await poll(() => existsSync(join(terminal.cwd, "up")));
  await poll(async () => (await terminal.press("C-c")) && /stubborn[\s\S]*go>/.test(await terminal.screen()), {
    intervalMs: 300,
  });
  writeFileSync(join(terminal.cwd, "go"), "");
  await terminal.enter("echo status $?");
  expect(await terminal.waitFor(/status \d/)).toContain("status 130");
});

for (const shell of ["bash", "zsh"] as const) {
  needs("tmux", shell).test(`in ${shell}, a run for --into goes on through Ctrl-Z`, async () => {
    const terminal = await openShell(shell, `eval "$(fnsh init ${shell})"`);
    writeFileSync(join(terminal.cwd, "job"), ": >up; until [ -e go ]; do sleep 0.05; done; echo $1");
    await terminal.enter("mapf --into results 'sh job' a; echo got $results");
    await poll(() => existsSync(join(terminal.cwd, "up")));
    await terminal.press("C-z");
    await terminal.waitFor("^Z");
    writeFileSync(join(terminal.cwd, "go"), "");
    expect(await terminal.waitFor("got a")).not.toMatch(/stopped|suspended/i);
  });
}

test("a program that answers Ctrl-C with status 0 has not finished its item", async () => {
  const terminal = await openShell("bash");
  writeFileSync(join(terminal.cwd, "job"), "trap 'kill $!; exit 0' INT; sleep 60 & : >up$1; wait");
  await terminal.enter("fnsh each -j2 --log log 'sh job $1' a b c");
  await poll(() => ["upa", "upb"].every((name) => existsSync(join(terminal.cwd, name))));
  await terminal.press("C-c");
  await terminal.waitForPrompt();
  await terminal.enter("echo logged $(grep -c succeeded.:true log) of $(echo up*).");
  expect(await terminal.waitFor(/logged \d.*\./)).toContain("logged 0 of upa upb.");
});

test("programs stop with Ctrl-Z, go on with fg, and can ask on the terminal", async () => {
  const terminal = await openShell("bash");
  writeFileSync(join(terminal.cwd, "job"), "echo $$ >pid; read -r answer </dev/tty; echo $1 got $answer");
  await terminal.enter("echo a | fnsh each -j2 'sh job $1'");
  await poll(() => existsSync(join(terminal.cwd, "pid")));
  await terminal.press("C-z");
  await terminal.waitFor("Stopped");
  await terminal.enter("echo state $(ps -o state= -p $(cat pid)); fg");
  await terminal.waitFor("state T");
  await terminal.enter("yes");
  expect(await terminal.waitFor("a got")).toContain("a got yes");
});

test("a run of quick programs can be stopped at any moment, even while it starts one", async () => {
  const terminal = await openShell("bash");
  await terminal.enter("fnsh each '/bin/echo $1' < <(yes) >out 2>&1 & echo $! >pid");
  const read = (name) => readFileSync(join(terminal.cwd, name), "utf8");
  const pid = await poll(() => Number(read("pid")));
  onTestFinished(() => void process.kill(-pid, "SIGKILL"));
  for (let round = 0; round < 100; round++) {
    const printed = await poll(() => read("out").length);
    await poll(() => read("out").length > printed, { intervalMs: 1 });
    process.kill(-pid, "SIGTSTP");
    await poll(() => /\) T /.test(readFileSync(`/proc/${pid}/stat`, "utf8")), { intervalMs: 1, timeoutMs: 20_000 });
    process.kill(-pid, "SIGCONT");
  }
});
