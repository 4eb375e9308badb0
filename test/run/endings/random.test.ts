import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import fc from "fast-check";
import { describe, expect } from "vitest";
import { needs, poll, run, runFnsh, SEED, startFnsh, temporaryFolder } from "../../support/index.js";

const ITEMS = Array.from({ length: 24 }, (_, place) => String(place + 1));
const JOBS = 3;
const ROUNDS = Number(process.env.FNSH_ENDING_ROUNDS ?? 1);

/** Every third item is silent. One waits until the stop, so that others finish behind it and the run cannot end. */
const LAMBDA = `echo $$ >>pids; echo $1 >>began
  if [ $1 = $slow ] && [ ! -e go ]; then echo $$ >victim; sleep 60 & echo $! >>pids; wait; fi
  sleep 0.0$(($1 % 3)); echo $1 >>effects; [ $(($1 % 3)) = 0 ] || echo $1`;
const printsOutput = (item) => item % 3 !== 0;

const bySignal = (signal) => ({ stop: ({ child }) => child.kill(signal), losesWaiting: signal === "SIGKILL" });
const ENDINGS = {
  SIGINT: bySignal("SIGINT"),
  SIGTERM: bySignal("SIGTERM"),
  SIGHUP: bySignal("SIGHUP"),
  SIGKILL: bySignal("SIGKILL"),
  "a timeout": { options: ["--timeout", "2s"], stop: () => {} },
  "a killed worker": {
    // A killed program's background job lives on, as it would after a loop, so there the whole group is killed.
    stop: async (_, lines, isProgram) =>
      process.kill((isProgram ? -1 : 1) * Number(await poll(() => lines("victim")[0])), "SIGKILL"),
  },
  "a closed reader": {
    // It is noticed at the next write, which the slow item must not hold up.
    stop: async ({ child }, lines) => {
      const victim = await poll(() => lines("victim")[0]);
      child.stdout.destroy();
      process.kill(Number(victim), "SIGKILL");
    },
    losesWaiting: true,
    losesUnread: true,
  },
};

const moments = fc.record({ slow: fc.integer({ min: 1, max: 12 }), began: fc.nat(ITEMS.length), delayMs: fc.nat(30) });

const WAYS = [
  { way: "in workers" },
  { way: "in workers without system calls", FNSH_SYSCALLS: "0" },
  { way: "behind a launcher", launcher: ["--via", "env"] },
  { way: "as programs", lambda: "bash job $1" },
];

describe.each(WAYS)("$way, a resume loses nothing", ({ launcher = [], lambda = LAMBDA, FNSH_SYSCALLS = "1" }) => {
  needs("bash", "ps").test.each(Object.keys(ENDINGS))("after %s", async (name) => {
    const { options = [], stop, losesWaiting, losesUnread } = ENDINGS[name];
    for (const moment of fc.sample(moments, { seed: SEED + name.length + launcher.length, numRuns: ROUNDS })) {
      const [cwd, TMPDIR] = [temporaryFolder(), temporaryFolder()];
      const lines = (file) =>
        existsSync(join(cwd, file)) ? (readFileSync(join(cwd, file), "utf8").match(/.+/g) ?? []) : [];
      const setting = { cwd, env: { TMPDIR, FNSH_SYSCALLS, slow: String(moment.slow) } };
      const words = ["each", `-j${JOBS}`, ...launcher, "--log", "log", "--resume"];
      const note = JSON.stringify(moment);

      writeFileSync(join(cwd, "job"), LAMBDA);
      const started = startFnsh([...words, ...options, lambda, ...ITEMS], setting);
      await poll(() => lines("began").length >= moment.began);
      await setTimeout(moment.delayMs);
      await stop(started, lines, lambda !== LAMBDA);
      const first = await started.result;
      await poll(
        async () => !/^\s*[^Z\s]/m.test((await run(["ps", "-o", "stat=", "-p", lines("pids").join()])).stdout),
      );
      const before = lines("effects");
      const logged = lines("log").flatMap((line) => (JSON.parse(line).succeeded ? JSON.parse(line).item : []));

      writeFileSync(join(cwd, "go"), "");
      const second = await runFnsh([...words, lambda, ...ITEMS], setting);
      expect(second.status, note).toBe(0);
      expect(new Set(lines("effects")), note).toEqual(new Set(ITEMS));
      // What a reader left in its pipe was written all the same.
      const printed = [...(first.stdout + second.stdout).split("\n"), ...(losesUnread ? logged : [])];
      expect(printed, note).toEqual(expect.arrayContaining(ITEMS.filter(printsOutput)));
      const repeated = lines("effects")
        .slice(before.length)
        .filter((item) => before.includes(item));
      expect(repeated.filter((item) => !(losesWaiting && printsOutput(item))).length, note).toBeLessThanOrEqual(JOBS);
      const twice = second.stdout.split("\n").filter((item) => item && first.stdout.split("\n").includes(item));
      expect(repeated, note).toEqual(expect.arrayContaining(twice));
      expect(readdirSync(TMPDIR), note).toEqual([]);
    }
  });
});

describe("natively, a resume loses nothing", () => {
  const count = 200_000;
  const list = Array.from({ length: count }, (_, place) => `${place}\n`).join("");
  needs("bash").test.each(["SIGINT", "SIGTERM", "SIGHUP", "SIGKILL"])("after %s", async (signal) => {
    for (const { delayMs } of fc.sample(moments, { seed: SEED + signal.length, numRuns: ROUNDS })) {
      const cwd = temporaryFolder();
      writeFileSync(join(cwd, "list"), list);
      const words = ["map", "--from", "list", "--log", "log", "--resume", "$1"];
      const started = startFnsh(words, { cwd });
      await poll(() => statSync(join(cwd, "log"), { throwIfNoEntry: false })?.size);
      await setTimeout(delayMs);
      started.child.kill(signal);
      const printed = (await started.result).stdout.replace(/[^\n]+$/, "") + (await runFnsh(words, { cwd })).stdout;
      // Only kill -9 can come between a result and its line in the log.
      if (signal === "SIGKILL") expect(new Set(printed.match(/.+/g)).size).toBe(count);
      else expect(printed === list).toBe(true);
    }
  });
});
