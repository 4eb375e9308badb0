import { formatCount, memoryRow, speedRow } from "../harness/report.mjs";

const XARGS = String.raw`xargs -d '\n' /usr/bin/basename -a`;
const BATCH = "--batch '/usr/bin/basename -a $@'";

/** What sets the row apart, fnsh's command, and the target. The peer is a serial xargs, which keeps order as fnsh does. */
const VARIANTS = [
  ["serially", `fnsh each ${BATCH}`, 0.95],
  ["beside an exported function", `f() { :; }; export -f f; fnsh each --shell bash ${BATCH}`, 0.95],
  ["at `-j2`", `fnsh each -j2 ${BATCH}`, 1.2],
];

export default function* batch(bench) {
  const count = bench.scaled(2_000_000);
  const file = bench.input("paths", count);
  const lines = `${formatCount(count)} lines`;
  const [theirs, ...times] = bench.race(
    [XARGS, ...VARIANTS.map(([, command]) => command)].map((command) => `${command} <${file}`),
  );
  for (const [position, [how, , atLeast]] of VARIANTS.entries()) {
    const work = `\`--batch\` of \`basename\` ${how}, ${lines}`;
    yield speedRow({ work, peer: "serial xargs", atLeast, ours: times[position], theirs });
  }

  // xargs always starts the program. To fnsh a bare `printf` is the builtin.
  const [program, builtin] = bench.race([
    String.raw`xargs -d '\n' printf '%s\n' <${file}`,
    String.raw`fnsh eachf --batch "printf '%s\n'" <${file}`,
  ]);
  const work = `\`--batch\` of \`printf\`, which runs natively, ${lines}`;
  yield speedRow({ work, peer: "xargs", atLeast: 0.95, ours: builtin, theirs: program });

  const counts = [bench.scaled(200_000), count];
  const peaks = counts
    .map((size) => bench.input("paths", size))
    .map((list) => bench.peakMemory(`fnsh each -j2 ${BATCH} <${list}`, `${XARGS} <${list}`));
  yield memoryRow(`peak memory of \`--batch\`, ${counts.map(formatCount).join(" and ")} lines`, peaks);
}
