import { formatCount, memoryRow, speedRow } from "../harness/report.mjs";

const FAILED = "jq -r 'select(.succeeded | not) | .item'";

/** One item in a thousand has failed, and none is logged twice, so that jq has nothing to match. */
export default function* report(bench) {
  const count = bench.scaled(500_000);
  const log = bench.input("log", count);
  const lines = `a log of ${formatCount(count)} lines`;
  // A resume adds to its log, so this one only says what it would run.
  const resume = `fnsh map --log ${log} --resume --dry-run '$1:t' <${bench.input("paths", count)}`;
  const [listing, theirs] = bench.race([`fnsh report --failed ${log}`, `${FAILED} ${log}`]);
  const [resuming] = bench.race([`${resume} | grep -c '' || :`], { outputs: [`${Math.floor(count / 1000)}\n`] });
  yield speedRow({ work: `\`report --failed\`, ${lines}`, peer: "jq", atLeast: 2, ours: listing, theirs });
  yield speedRow({
    work: `\`--resume\`, ${lines}`,
    peer: "jq, which only reads it",
    atLeast: 1.5,
    ours: resuming,
    theirs,
  });
  const counts = [bench.scaled(50_000), count];
  const peaks = counts
    .map((size) => bench.input("log", size))
    .map((file) => bench.peakMemory(`fnsh report --failed ${file}`, `${FAILED} ${file}`));
  yield memoryRow(`peak memory of \`report\`, ${counts.map(formatCount).join(" and ")} lines`, peaks);
}
