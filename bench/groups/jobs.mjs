import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startSshd } from "../../test/support/sshd-server.mjs";
import { formatCount, memoryRow, speedRow } from "../harness/report.mjs";

/** Both print their argument. GNU parallel starts a shell for each item either way, while fnsh starts nothing for a builtin. */
const PROGRAM = { name: "a program", command: "/usr/bin/basename", items: 1500 };
const BUILTIN = { name: "the builtin `echo` in a worker", command: "echo", items: 10_000, setting: "FNSH_NATIVE=0" };

/** What runs, fnsh's option, GNU parallel's, and the target. */
const CONTROLS = [
  [PROGRAM, "--log log", "--joblog joblog", 6],
  [PROGRAM, "--timeout 30s", "--timeout 30", 6],
  [BUILTIN, "--log log", "--joblog joblog", 10],
];

/** The option, the smaller number of lines, and a command that prints `N.txt` for each number. */
const MEMORY_JOBS = [
  ["--log", 50_000, "FNSH_NATIVE=0 fnsh each -j2 --log log 'echo $1.txt'"],
  ["--csv", 100_000, "sed 's/$/,\"txt\"/' | fnsh map --csv '$1.$2'"],
];

export default async function* jobs(bench) {
  for (const control of CONTROLS) yield controlRow(bench, control);
  yield await sshRow(bench);
  for (const job of MEMORY_JOBS) yield peakRow(bench, job);
}

function controlRow(bench, [{ name, command, items, setting = "" }, option, peerOption, atLeast]) {
  const count = bench.scaled(items);
  return speedRow({
    work: `${name} for each of ${formatCount(count)} items, \`-j2 ${option}\``,
    peer: `\`parallel ${peerOption.split(" ")[0]}\` (scaled from a slice)`,
    atLeast,
    ...raceParallel(bench, count, Math.max(20, bench.scaled(100)), [
      `parallel -j2 -k ${peerOption} ${command}`,
      `: >log; ${setting} fnsh each -j2 ${option} '${command} $1'`,
    ]),
  });
}

async function sshRow(bench) {
  const count = bench.scaled(1000);
  const folder = mkdtempSync(join(tmpdir(), "fnsh-bench-sshd-"));
  const server = await startSshd(folder, { isQuiet: true });
  try {
    const path = `PATH=${server.bin}:$PATH`;
    return speedRow({
      work: `a program for each of ${formatCount(count)} items, over ssh`,
      peer: "`parallel -S` (scaled from a slice)",
      atLeast: 50,
      ...raceParallel(bench, count, 10, [
        `${path} parallel -k -S 2/one ${PROGRAM.command}`,
        `${path} fnsh each -j2 --ssh one '${PROGRAM.command} $1'`,
      ]),
    });
  } finally {
    await server.stop();
    rmSync(folder, { recursive: true });
  }
}

/** GNU parallel gets only a slice. Its start-up is measured apart, so that scaling does not multiply it. */
function raceParallel(bench, count, slice, [peer, command]) {
  const sizes = [2, 2 + slice, count];
  const [startUp, sliceTime, ours] = bench.race(
    [peer, peer, command].map((text, place) => `${text} <${bench.input("numbers", sizes[place])}`),
    { outputs: sizes.map((size) => Array.from({ length: size }, (_, n) => `${n + 1}\n`).join("")) },
  );
  return { ours, theirs: startUp + ((sliceTime - startUp) / slice) * (count - 2) };
}

function peakRow(bench, [name, lines, command]) {
  const counts = [bench.scaled(lines), 10 * bench.scaled(lines)];
  const peaks = counts.map((count) =>
    bench.peakMemory(`rm -f log; seq ${count} | ${command}`, `seq ${count} | sed 's/$/.txt/'`),
  );
  return memoryRow(`peak memory with \`${name}\`, ${counts.map(formatCount).join(" and ")} lines`, peaks);
}
