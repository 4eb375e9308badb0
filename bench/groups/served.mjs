import { execFileSync } from "node:child_process";
import { fileURLToPath, pathToFileURL } from "node:url";
import { packageVersion } from "../harness/peers.mjs";
import { formatCount, speedRow } from "../harness/report.mjs";

const SERVER = fileURLToPath(new URL("../../node_modules/.bin/mcp-server-everything", import.meta.url));

export default function* served(bench) {
  const [calls, peerCalls] = [bench.scaled(500), bench.scaled(3)];
  const repeat = (count, command) => `for n in {1..${count}}; do ${command}; done | uniq`;
  // With the user's own settings for npm, which the timed commands do not get.
  execFileSync("npm", ["install", "--silent", "--prefix", `${bench.folder}/peer`, "mcporter@0.9"]);
  try {
    bench.run(`XDG_RUNTIME_DIR=$PWD fnsh serve --name all --mcp '${SERVER}' >commands`);
    const [ours, theirs] = bench.race([
      `commands=$(<commands); ${repeat(calls, "$commands/get-sum a=2 b=3")}`,
      repeat(peerCalls, `peer/node_modules/.bin/mcporter call --stdio '${SERVER}' get-sum a=2 b=3`),
    ]);
    const work = `${formatCount(calls)} calls to a served MCP server`;
    const peer = `mcporter ${packageVersion(pathToFileURL(`${bench.folder}/peer/`), "mcporter")} (scaled)`;
    yield speedRow({ work, peer, atLeast: 50, ours, theirs: (theirs * calls) / peerCalls });
  } finally {
    bench.run("XDG_RUNTIME_DIR=$PWD fnsh serve --stop all");
  }
}
