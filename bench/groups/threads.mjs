import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { formatCount, formatTime, speedRow } from "../harness/report.mjs";

const DUCKDB = "@duckdb/node-api@2.0.0-r.1";
const DUCKDB_SCRIPT = `
  import { DuckDBInstance } from "@duckdb/node-api";
  const connection = await (await DuckDBInstance.create()).connect();
  const rows = (await connection.runAndReadAll(process.argv[2])).getRows();
  process.stdout.write(rows.map((row) => row.join("\\t") + "\\n").join(""));`;

const duckdb = (columns, reader) => (file) => [
  "node",
  "duckdb/query.mjs",
  `select ${columns} from ${reader}('${file}') group by all`,
];
const SUM_BY_STATUS = String.raw`mawk '{ n[$9]++; s[$9] += $10 } END { for (k in n) printf "%d\t%.0f\t%s\n", n[k], s[k], k }'`;

/** The input's kind and size, fnsh's verb and arguments, the peer and its command for a file, and the target. */
const JOBS = [
  ["table", 5e6, "countby", "--csv --header '|group| $group'", "DuckDB", duckdb('count(*), "group"', "read_csv"), 1],
  [
    "table",
    5e6,
    "countby",
    "--csv --header --sum '|amount| $amount' '|group| $group'",
    "DuckDB",
    duckdb('count(*), sum(amount), "group"', "read_csv"),
    1,
  ],
  ["table", 2e7, "countby", "--csv --header '|group| $group'", "DuckDB", duckdb('count(*), "group"', "read_csv")],
  ["objects", 2e6, "countby", "--jsonl '|score| $score'", "DuckDB", duckdb("count(*), score", "read_json"), 0.8],
  ["requests", 3e6, "countby", "--words --sum '$10' '$9'", "mawk", (file) => `${SUM_BY_STATUS} ${file}`, 2],
  ["paths", 1e7, "filter", "'[[ $1 == *File777* ]]'", "`grep -F`", (file) => `grep -F File777 ${file}`, 1],
  [
    "paths",
    1e7,
    "map",
    "'$1:r.class'",
    "mawk",
    (file) => String.raw`mawk '{ sub(/\.[^.\/]*$/, ""); print $0 ".class" }' ${file}`,
    3.5,
  ],
];

export default function* threads(bench) {
  // With the user's own settings for npm, which the timed commands do not get.
  execFileSync("npm", ["install", "--silent", "--prefix", join(bench.folder, "duckdb"), DUCKDB]);
  writeFileSync(join(bench.folder, "duckdb/query.mjs"), DUCKDB_SCRIPT);
  for (const [kind, size, verb, args, peer, commandFor, atLeast] of JOBS) {
    const count = bench.scaled(size);
    const file = bench.input(kind, count);
    const fnsh = (options, from = file) => `fnsh ${verb} ${options} --from ${from} ${args}`;
    const anyOrder = verb === "countby";
    const [ours, alone, theirs] = bench.race([fnsh(""), fnsh("-j1"), commandFor(file)], { anyOrder, repeat: 2 });
    // What no number of cores shortens: the start, and the writing of the results.
    bench.run(`${fnsh("")} >results`);
    const [start] = bench.race([fnsh("", bench.input(kind, 100))]);
    const [writing] = bench.race(["dd if=results bs=256k status=none"]);
    const row = speedRow({ work: `\`${verb} ${args}\`, ${formatCount(count)} ${kind}`, peer, atLeast, ours, theirs });
    const serial = `${Math.round((100 * (start + writing)) / alone)}% of it serial`;
    yield { ...row, detail: `${row.detail}; at -j1 ${formatTime(alone)}, ${(theirs / alone).toFixed(2)} x, ${serial}` };
  }
  const file = bench.input("table", bench.scaled(2e7));
  const map = (jobs) => `fnsh map -j${jobs} --csv --header --from ${file} '|group name| $group $name'`;
  const peak = bench.peakMemory(map(2), map(1));
  const result = `${peak.toFixed(0)} MB`;
  yield { work: "peak memory of two threads", target: "under 200 MB", result, met: peak < 200, detail: "" };
}
