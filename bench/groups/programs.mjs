import { formatCount, memoryRow, speedRow } from "../harness/report.mjs";

const BASENAME = "'/usr/bin/basename $1'";

export default function* programs(bench) {
  const count = bench.scaled(1500);
  const file = bench.input("paths", count);
  const variants = [
    ["-j2", 1.2],
    ["-j2 --log log", 1],
  ];
  // xargs keeps no order, so only the lines can be compared.
  const [theirs, ...times] = bench.race(
    [
      String.raw`xargs -d '\n' -P2 -n1 /usr/bin/basename <${file}`,
      ...variants.map(([options]) => `: >log; fnsh each ${options} ${BASENAME} <${file}`),
    ],
    { anyOrder: true },
  );
  for (const [position, [options, atLeast]] of variants.entries()) {
    const work = `a program for each of ${formatCount(count)} items, \`${options}\``;
    yield speedRow({ work, peer: "`xargs -P2 -n1`", atLeast, ours: times[position], theirs });
  }
  yield manyJobsRow(bench);
  yield peakRow(bench);
}

function manyJobsRow(bench) {
  const jobs = Math.max(10, bench.scaled(300));
  const ones = `seq ${jobs} | sed s/.*/1/`;
  const [theirs, ours] = bench.race([
    `${ones} | xargs -P${jobs} -n1 sleep`,
    `${ones} | fnsh each -j${jobs} 'sleep $1'`,
  ]);
  return speedRow({ work: `\`-j${jobs}\` of \`sleep 1\``, peer: `\`xargs -P${jobs}\``, atLeast: 0.9, ours, theirs });
}

function peakRow(bench) {
  const counts = [bench.scaled(1000), 10 * bench.scaled(1000)];
  const peaks = counts.map((count) => bench.peakMemory(`seq ${count} | fnsh each -j2 ${BASENAME}`, `seq ${count}`));
  return memoryRow(`peak memory, programs, ${counts.map(formatCount).join(" and ")} items`, peaks);
}
