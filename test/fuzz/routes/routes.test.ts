import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { needs, SEED, temporaryFolder } from "../../support/index.js";
import { SECONDS } from "../harness.js";
import { generateCase, SHELLS } from "./case.js";
import { check, report, shrink } from "./check.js";
import { openSandbox } from "./sandbox.js";

const CASES = 100;
const LANES = 2;
const MOST_FINDS = Number(process.env.FNSH_FUZZ_FINDS || 3);

/** The least share of the cases in which each must happen, or the comparison would show little. */
const SHARES = {
  native: 0.15,
  worker: 0.6,
  programs: 0.02,
  "calling shell": 0.3,
  "init, pipe": 0.4,
  "dry run": 0.4,
  "-j2": 0.5,
  "a hazard that the plain loop runs": 0.01,
};

const { test } = needs("bash", "zsh", "dash", "unshare", "findmnt", "timeout");

function sandboxForTest() {
  const sandbox = openSandbox();
  onTestFinished(sandbox.close);
  return sandbox;
}

test("a case can write in its own folder, and nowhere else", async () => {
  const outside = join(temporaryFolder(), "file");
  const { files } = await sandboxForTest().run(SHELLS[0], `echo in >inside; echo out >'${outside}'`);
  expect(files).toEqual({ inside: "in\n" });
  expect(existsSync(outside)).toBe(false);
});

test("every route does what a plain loop does", { timeout: (SECONDS + 300) * 1000 }, async () => {
  const began = Date.now();
  const seconds = () => Math.round((Date.now() - began) / 1000);
  const counts: Record<string, number> = {};
  const count = (event: string) => (counts[event] = (counts[event] ?? 0) + 1);
  const finds: string[] = [];
  let cases = 0;

  const lane = async () => {
    const sandbox = sandboxForTest();
    while (finds.length < MOST_FINDS && (SECONDS ? seconds() < SECONDS : cases < CASES)) {
      const number = cases++;
      const find = await check(generateCase(SEED, number), sandbox, count);
      if (!find) continue;
      const title = `seed ${SEED}, case ${number + 1}, after ${seconds()} s`;
      finds.push(title);
      process.stderr.write(`\n${title}: ${report(await shrink(find, sandbox))}\n`);
    }
  };
  await Promise.all(Array.from({ length: LANES }, lane));

  process.stderr.write(`\n${cases} cases in ${seconds()} s: ${JSON.stringify(counts)}\n`);
  expect(finds, "each is printed above, with its script").toEqual([]);
  // In a handful of cases, a share is chance.
  if (cases < CASES) return;
  for (const [event, share] of Object.entries(SHARES))
    expect(counts[event] ?? 0, event).toBeGreaterThanOrEqual(cases * share);
});
