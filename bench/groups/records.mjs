import { formatCount, speedRow } from "../harness/report.mjs";

/** The input's kind and size, fnsh's arguments, the peer and its command, and the target. */
const JOBS = [
  ["rows", 5_000_000, "map --fields , '$3:$1'", "mawk", `mawk -F, '{ print $3 ":" $1 }'`, 1.5],
  [
    "table",
    2_000_000,
    "map --csv --header '|group name| $group $name'",
    "Miller",
    "mlr --icsv --onidx --ofs space cut -o -f group,name",
    4,
  ],
  [
    "table",
    2_000_000,
    "folda --csv --header '|sum amount| $sum + $amount' 0",
    "Miller",
    "mlr --icsv --onidx stats1 -a sum -f amount",
    4,
  ],
  ["objects", 1_000_000, "map --jsonl '|name id| $name $id'", "jq", String.raw`jq -r '"\(.name) \(.id)"'`, 4],
];

const PICK = "'|name id| $name $id'";

export default function* records(bench) {
  for (const [kind, size, fnsh, peer, command, atLeast] of JOBS) {
    const count = bench.scaled(size);
    const file = bench.input(kind, count);
    const [ours, theirs] = bench.race([`fnsh ${fnsh} <${file}`, `${command} <${file}`]);
    yield speedRow({ work: `\`${fnsh}\`, ${formatCount(count)} records`, peer, atLeast, ours, theirs });
  }
  const count = bench.scaled(1_000_000);
  const lines = bench.input("objects", count);
  for (const layout of ["compact", "indented"]) {
    const file = bench.input(layout, count);
    const [ours, theirs] = bench.race([`fnsh map --json ${PICK} <${file}`, `fnsh map --jsonl ${PICK} <${lines}`]);
    const work = `\`map --json\`, an array of ${formatCount(count)} records, ${layout}`;
    yield speedRow({ work, peer: "`--jsonl`", atLeast: 0.67, ours, theirs });
  }
  for (const [name, peer] of [
    ["json", "@json"],
    ["url", "@uri"],
  ]) {
    const file = bench.input("paths", count);
    const [ours, theirs] = bench.race([`fnsh map '\${1@${name}}' <${file}`, `jq -Rr ${peer} <${file}`]);
    yield speedRow({
      work: `\`map '\${1@${name}}'\`, ${formatCount(count)} paths`,
      peer: "jq",
      atLeast: 4,
      ours,
      theirs,
    });
  }
}
