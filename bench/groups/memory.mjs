import { formatCount, memoryRow } from "../harness/report.mjs";

/** The back end, the smaller number of lines, and the command. */
const JOBS = [
  ["native", 2_000_000, "fnsh map '$1.txt'"],
  ["workers", 200_000, "FNSH_NATIVE=0 fnsh each -j2 'echo $1.txt'"],
];

export default function* memory(bench) {
  for (const [backEnd, lines, command] of JOBS) {
    const counts = [bench.scaled(lines), 10 * bench.scaled(lines)];
    const peaks = counts.map((count) =>
      bench.peakMemory(`seq ${count} | ${command}`, `seq ${count} | mawk '{ print $0 ".txt" }'`),
    );
    yield memoryRow(`peak memory, ${backEnd}, ${counts.map(formatCount).join(" and ")} lines`, peaks);
  }
  const counts = [bench.scaled(3_000_000), 10 * bench.scaled(3_000_000)];
  const element = '{"id":1,"name":"user 1","tags":["a","b"],"score":1.5,"active":true},';
  for (const [layout, joining] of [
    ["compact", "tr -d '\\n'"],
    ["a record on each line", "cat"],
  ]) {
    const array = (count) => `{ echo [; yes '${element}' | head -n ${count - 1} | ${joining}; echo '{"id":1}]'; }`;
    const peaks = counts.map((count) =>
      bench.peakMemory(`${array(count)} | fnsh folda --json '|sum id| $sum + $id' 0`, `echo ${count}`),
    );
    yield memoryRow(`peak memory, \`--json\`, ${layout}, ${counts.map(formatCount).join(" and ")} records`, peaks);
  }
}
