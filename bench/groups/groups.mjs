import { mkdirSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount, speedRow } from "../harness/report.mjs";

const SIZE_KEYS = ["size($1)", "$(stat -c %s $1)"];
const STAT_AND_SORT = "xargs stat -c '%s %n' <sized | LC_ALL=C sort -s -n -k1,1 | cut -d' ' -f2-";
const SPLIT = "each --csv --header --pipe --by '|group| $group' 'cat >ours_$FNSH_KEY.csv'";

export default function* groups(bench) {
  const files = bench.scaled(100_000);
  writeSizedFiles(bench.folder, files);
  const times = bench.race([STAT_AND_SORT, ...SIZE_KEYS.map((key) => `fnsh sortbya '${key}' <sized`)]);
  for (const [position, key] of SIZE_KEYS.entries()) {
    const work = `\`sortbya '${key}'\`, ${formatCount(files)} files`;
    yield speedRow({ work, peer: "xargs stat, sort", atLeast: 0.7, ours: times[position + 1], theirs: times[0] });
  }

  const rows = bench.scaled(1_000_000);
  const table = bench.input("grouped", rows);
  const [ours, theirs] = bench.race([`fnsh ${SPLIT} <${table}`, `mlr --csv split -g group --prefix theirs ${table}`]);
  bench.compare(["cat ours_*.csv", "cat theirs_*.csv"]);
  const work = `\`--pipe --by\`, ${formatCount(rows)} rows into 20 files`;
  yield speedRow({ work, peer: "Miller", atLeast: 1, ours, theirs });

  const [keys, items] = [1_000_000, 10_000_000].map((count) => bench.input("numbers", bench.scaled(count)));
  for (const [what, command, peer] of [
    [`${formatCount(bench.scaled(1_000_000))} keys`, `map --by '$1' '$FNSH_KEY' <${keys}`, `cat ${keys}`],
    [
      `one group of ${formatCount(bench.scaled(10_000_000))}`,
      `each --pipe --by '|_| all' cat <${items}`,
      `cat ${items}`,
    ],
  ]) {
    const peak = bench.peakMemory(`fnsh ${command}`, peer);
    const result = `${peak.toFixed(0)} MB`;
    yield { work: `peak memory of \`--by\`, ${what}`, target: "under 1000 MB", result, met: peak < 1000, detail: "" };
  }
}

/** Files with holes, which take no room, and their list in `sized`. */
function writeSizedFiles(folder, count) {
  mkdirSync(join(folder, "sizes"));
  const paths = Array.from({ length: count }, (_, n) => `sizes/file${n}.txt`);
  for (const [n, path] of paths.entries()) {
    writeFileSync(join(folder, path), "");
    truncateSync(join(folder, path), (n * 7919) % 100_003);
  }
  writeFileSync(join(folder, "sized"), `${paths.join("\n")}\n`);
}
