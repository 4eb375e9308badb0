// `npm run fuzz [-- NAME…]` runs the fuzzers, or those whose paths start with a NAME, from a new seed.
import { spawnSync } from "node:child_process";
import { randomInt } from "node:crypto";

const seed = process.env.FNSH_TEST_SEED || String(randomInt(1, 2 ** 31));
const env = { ...process.env, FNSH_TEST_SEED: seed, FNSH_FUZZ_SECONDS: process.env.FNSH_FUZZ_SECONDS || "60" };
const names = process.argv.length > 2 ? process.argv.slice(2) : [""];

console.log(`seed ${seed}: FNSH_TEST_SEED=${seed} replays this run`);
const paths = names.map((name) => `test/fuzz/${name}`);
const { status, error } = spawnSync("vitest", ["run", ...paths, "--maxWorkers=1"], { env, stdio: "inherit" });
if (error) throw error;
process.exitCode = status ?? 1;
