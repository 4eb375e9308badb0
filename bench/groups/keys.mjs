import { formatCount, speedRow } from "../harness/report.mjs";

const COUNT_BY_EXTENSION = String.raw`mawk -F. '!n[$NF]++ { k[++c] = $NF } END { for (i = 1; i <= c; i++) print n[k[i]] "\t" k[i] }'`;
const sumBy = (key, value) =>
  String.raw`mawk '!n[${key}]++ { k[++c] = ${key} } { s[${key}] += ${value} } END { for (i = 1; i <= c; i++) printf "%d\t%.0f\t%s\n", n[k[i]], s[k[i]], k[i] }'`;

/** The input's kind and size, fnsh's arguments, the peer and its command, and the target. */
const JOBS = [
  ["paths", 8_000_000, "countby '$1:e'", "mawk", COUNT_BY_EXTENSION, 1.8],
  // A million keys.
  ["requests", 3_000_000, "countby --words --sum '$10' '$7'", "mawk", sumBy("$7", "$10")],
  ["paths", 2_000_000, "sortby '$1'", "sort", "LC_ALL=C sort -s", 0.6],
  ["rows", 2_000_000, "sortbya --fields , '$2'", "sort", "LC_ALL=C sort -s -n -t, -k2,2", 0.8],
];

/** The same for what must fit in 1 GB. */
const LARGE_JOBS = [
  ["numbers", 20_000_000, "uniqby '$1'", "cat"],
  ["requests", 3_000_000, "countby --words --sum '$10' '$7'", sumBy("$7", "$10")],
  ["paths", 12_500_000, "sortby '$1'", "LC_ALL=C sort -s"],
];

export default function* keys(bench) {
  for (const [kind, size, fnsh, peer, command, atLeast] of JOBS) {
    const count = bench.scaled(size);
    const file = bench.input(kind, count);
    const [ours, theirs] = bench.race([`fnsh ${fnsh} <${file}`, `${command} <${file}`]);
    yield speedRow({ work: `\`${fnsh}\`, ${formatCount(count)} ${kind}`, peer, atLeast, ours, theirs });
  }
  for (const [kind, size, fnsh, command] of LARGE_JOBS) {
    const count = bench.scaled(size);
    const file = bench.input(kind, count);
    const peak = bench.peakMemory(`fnsh ${fnsh} <${file}`, `${command} <${file}`);
    const work = `peak memory of \`${fnsh}\`, ${formatCount(count)} ${kind}`;
    yield { work, target: "under 1000 MB", result: `${peak.toFixed(0)} MB`, met: peak < 1000, detail: "" };
  }
}
