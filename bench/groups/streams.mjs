import { statSync } from "node:fs";
import { join } from "node:path";
import { memoryRow, speedRow } from "../harness/report.mjs";

/** 350 MB of them. */
const PATHS = 12_500_000;

/** fnsh's option, and the target. */
const OUTPUT_JOBS = [
  ["-j1", 0.9],
  ["-j2", 0.7],
];

export default function* streams(bench) {
  const [small, large] = [PATHS / 10, PATHS].map((count) => bench.input("paths", bench.scaled(count)));
  const sizeOf = (file, times = 1) => `${((times * statSync(join(bench.folder, file)).size) / 1e6).toFixed(0)} MB`;

  const countLines = (file) => [`fnsh each --pipe -j2 'wc -l' <${file}`, `split -C 1M --filter='wc -l' <${file}`];
  const [ours, theirs] = bench.race(countLines(large));
  const work = `\`--pipe -j2\` of \`wc -l\`, ${sizeOf(large)}`;
  yield speedRow({ work, peer: "`split -C 1M --filter`", atLeast: 2, ours, theirs });
  const peaks = [small, large].map((file) => bench.peakMemory(...countLines(file)));
  yield memoryRow(`peak memory of \`--pipe\`, ${sizeOf(small)} and ${sizeOf(large)}`, peaks);

  const items = 20;
  const files = Array(items).fill(small).join(" ");
  const printers = [`cat ${files} | cat`, ...OUTPUT_JOBS.map(([option]) => `fnsh each ${option} 'cat $1' ${files}`)];
  // A disk or a checksum would be the slowest part, so the bytes are compared apart from the timing.
  bench.compare(printers.map((printer) => `${printer} | cksum`));
  const [cat, ...times] = bench.race(printers.map((printer) => `${printer} | wc -c`));
  for (const [position, [option, atLeast]] of OUTPUT_JOBS.entries()) {
    const work = `${items} items that print ${sizeOf(small, items)} in all, \`${option}\``;
    yield speedRow({ work, peer: "`cat | cat`", atLeast, ours: times[position], theirs: cat });
  }
}
