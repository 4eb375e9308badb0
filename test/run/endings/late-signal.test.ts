import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { constants } from "node:os";
import { join } from "node:path";
import { expect } from "vitest";
import { needs, poll } from "../../support/index.js";
import { openTerminal } from "../../support/terminal.js";

const { test } = needs("tmux", "bash");

/** What happens when the thread that takes a signal has to wait for a processor. */
const LATE_SIGNALS = `const emit = process.emit.bind(process);
process.emit = (name, ...rest) =>
  /^SIG(INT|TERM|HUP|QUIT)$/.test(name) ? Boolean(setTimeout(emit, 400, name, ...rest)) : emit(name, ...rest);`;

/** Runs a command as a terminal's foreground job. Gives its status, the tries that began, and the log. */
async function runJob(command, job) {
  const script = `until [ -e go ]; do sleep 0.02; done; ulimit -c 0; trap : INT TERM HUP QUIT
    : >log; NODE_OPTIONS='--require ./late.cjs' ${command}; echo $? >status`;
  const { cwd } = await openTerminal(["bash", "-c", script]);
  const read = (name) => readFileSync(join(cwd, name), "utf8");
  for (const [name, text] of Object.entries({ "late.cjs": LATE_SIGNALS, job: `: >began.$1.$$; ${job}`, go: "" }))
    writeFileSync(join(cwd, name), text);
  const status = Number(await poll(() => read("status")));
  const began = readdirSync(cwd).flatMap((name) => /^began\.(\w+)/.exec(name)?.[1] ?? []);
  return { status, began: began.join(""), log: read("log") };
}

test.each([
  ["INT", "", "", ""],
  ["TERM", "", "", ""],
  ["HUP", "", "", ""],
  ["QUIT", "", "", ""],
  ["INT", "exit 0", "", "--log log"],
  ["INT", "exit 130", "", "--retries 2"],
  ["INT", "", "FNSH_NATIVE=0", "--log log"],
  ["QUIT", "exit 0", "FNSH_NATIVE=0", "--log log"],
  ["TERM", "", "FNSH_SYSCALLS=0", "--retries 2"],
  ["HUP", "", "", "--via env"],
])("no item starts or counts after SIG%s to the group, heard late: %s %s %s", async (signal, trap, setting, flags) => {
  const job = `trap '${trap || "-"}' ${signal}; kill -${signal} -$group`;
  const result = await runJob(`group=$$ ${setting} fnsh each ${flags} 'sh job $1' a b c`, job);
  expect(result).toEqual({ status: 128 + constants.signals[`SIG${signal}`], began: "a", log: "" });
});

test("nor in another slot", async () => {
  const job = "if [ $1 = a ]; then : >up; exec sleep 60; fi; until [ -e up ]; do sleep 0.02; done; kill -INT 0";
  expect(await runJob("fnsh each -j2 --log log 'sh job $1' a b c d", job)).toEqual({
    status: 130,
    began: "ab",
    log: "",
  });
});

test("an item that alone dies of such a signal stops nothing", async () => {
  expect(await runJob("fnsh each 'sh job $1' a b c", "kill -INT $$")).toMatchObject({ status: 130, began: "abc" });
});

test("a signal to the group that ends no run only delays it", async () => {
  const job = "trap '' HUP; [ $1 != a ] || kill -HUP 0";
  expect(await runJob("nohup fnsh each 'sh job $1' a b c", job)).toMatchObject({ status: 0, began: "abc" });
});
