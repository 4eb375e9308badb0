import fc from "fast-check";
import { expect, onTestFinished } from "vitest";
import { needs, SEED } from "../../support/index.js";
import { SECONDS } from "../harness.js";
import { cases } from "./case.js";
import { check } from "./check.js";
import { openSandbox } from "./sandbox.js";

const CASES = 40;
const LANES = 2;
const MOST_FINDS = Number(process.env.FNSH_FUZZ_FINDS || 3);

/** How often each must happen for each case, or the test would show little. */
const SHARES = {
  "all are killed": 0.1,
  "fnsh gets a signal": 0.1,
  "a marker is left": 0.1,
  "a copy is kept": 0.1,
  "half a result is set aside": 0.1,
  "a run waits": 0.02,
  "the results are compared": 0.15,
};

const { test } = needs("bash", "unshare", "findmnt", "timeout");

test("--writes loses no input, and takes no half result for a whole one", {
  timeout: (SECONDS + 300) * 1000,
}, async () => {
  const began = Date.now();
  const seconds = () => Math.round((Date.now() - began) / 1000);
  const counts: Record<string, number> = {};
  const count = (event: string) => (counts[event] = (counts[event] ?? 0) + 1);
  const finds: string[] = [];
  let made = 0;

  const lane = async () => {
    const sandbox = openSandbox();
    onTestFinished(sandbox.close);
    while (finds.length < MOST_FINDS && (SECONDS ? seconds() < SECONDS : made < CASES)) {
      const number = ++made;
      const [shape] = fc.sample(cases, { seed: Math.imul(SEED + number, 0x9e3779b1), numRuns: 1 });
      await check(shape, sandbox, count).catch((error: Error) => {
        finds.push(`seed ${SEED}, case ${number}`);
        process.stderr.write(`\n${finds.at(-1)}: ${error.message}\n`);
      });
    }
  };
  await Promise.all(Array.from({ length: LANES }, lane));

  process.stderr.write(`\n${made} cases in ${seconds()} s: ${JSON.stringify(counts)}\n`);
  expect(finds, "each is printed above, with its scripts").toEqual([]);
  if (made < CASES) return;
  for (const [event, share] of Object.entries(SHARES))
    expect(counts[event] ?? 0, event).toBeGreaterThanOrEqual(made * share);
});
