import { formatCount, speedRow } from "../harness/report.mjs";

// Nothing shows that this function keeps its parameter out of arithmetic, so every item is screened.
const SETUP = "label() { echo $(($1 + 1)); }; export -f label; export FNSH_NATIVE=0;";

export default function* guard(bench) {
  const count = bench.scaled(200_000);
  const file = bench.input("numbers", count);
  const [ours, theirs] = bench.race(
    ["", "--trusted"].map((option) => `${SETUP} fnsh eachf -j2 ${option} label <${file}`),
  );
  const work = `plain items under the guard, ${formatCount(count)} lines`;
  yield speedRow({ work, peer: "`--trusted`", atLeast: 0.9, ours, theirs });
}
