// npm run bench [-- [--scale N] [--runs N] GROUP…]
// Each file in groups/ exports a function that yields rows: { work, target, result, detail, met }.
import { execFileSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { openBench } from "./harness/bench.mjs";
import { describePeers } from "./harness/peers.mjs";
import { describeMachine, formatRow, TABLE_HEAD } from "./harness/report.mjs";

const GROUPS = readdirSync(new URL("groups", import.meta.url)).map((file) => basename(file, ".mjs"));

try {
  await main();
} catch (error) {
  console.error(`bench: ${error.message}`);
  process.exitCode = 1;
}

async function main() {
  const { groups, scale, runs } = readOptions();
  execFileSync(process.execPath, [fileURLToPath(new URL("../scripts/build.mjs", import.meta.url))]);
  const bench = openBench({ scale, runs });
  try {
    console.log(`${describeMachine()}; processes started by ${bench.startedBy()}.\n\n${describePeers()}\n`);
    console.log(`Medians of ${runs} interleaved runs${scale === 1 ? "" : `, at ${scale} of the full size`}.\n`);
    console.log(TABLE_HEAD);
    for (const group of groups) {
      const { default: rowsOf } = await import(`./groups/${group}.mjs`);
      for await (const row of rowsOf(bench)) console.log(formatRow(group, row));
    }
  } finally {
    bench.close();
  }
}

function readOptions() {
  const { values, positionals } = parseArgs({
    options: { scale: { type: "string", default: "1" }, runs: { type: "string", default: "3" } },
    allowPositionals: true,
  });
  const unknown = positionals.find((name) => !GROUPS.includes(name));
  if (unknown) throw new Error(`there is no group "${unknown}"; the groups are ${GROUPS.join(", ")}`);
  if (!(Number(values.scale) > 0)) throw new Error(`--scale expects a number above 0, got "${values.scale}"`);
  if (!/^[1-9]\d*$/.test(values.runs)) throw new Error(`--runs expects a whole number above 0, got "${values.runs}"`);
  return {
    groups: positionals.length > 0 ? positionals : GROUPS,
    scale: Number(values.scale),
    runs: Number(values.runs),
  };
}
