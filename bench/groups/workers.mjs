import { formatCount, speedRow } from "../harness/report.mjs";

const SETUP = `
label() { echo "\${1%.*}.class"; }
export -f label
export FNSH_NATIVE=0
`;

export default function* workers(bench) {
  const count = bench.scaled(200_000);
  const file = bench.input("paths", count);
  const verbs = ["eachf", "mapf"];
  const [loop, ...times] = bench.race([
    `${SETUP} while IFS= read -r line; do label "$line"; done <${file}`,
    ...verbs.map((verb) => `${SETUP} fnsh ${verb} -j2 label <${file}`),
  ]);
  const parallel = timeParallel(bench, count);
  for (const [position, verb] of verbs.entries()) {
    const row = {
      work: `\`${verb} -j2\` of a bash function of builtins, ${formatCount(count)} lines`,
      ours: times[position],
    };
    yield speedRow({ ...row, peer: "`while read`", atLeast: 1, theirs: loop });
    yield speedRow({ ...row, peer: "GNU parallel (scaled from a slice)", atLeast: 300, theirs: parallel });
  }
}

/** The whole list would take many minutes. Its start-up is measured apart, so that scaling does not multiply it. */
function timeParallel(bench, count) {
  const slice = Math.max(50, bench.scaled(300));
  const [startUp, sliceTime] = [1, 1 + slice].map((lines) => {
    const file = bench.input("paths", lines);
    return bench.race([`${SETUP} parallel -j2 -k label <${file}`, `${SETUP} fnsh eachf -j2 label <${file}`])[0];
  });
  return startUp + ((sliceTime - startUp) / slice) * (count - 1);
}
