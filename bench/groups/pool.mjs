import { formatCount, speedRow } from "../harness/report.mjs";

export default function* pool(bench) {
  const lines = bench.scaled(50_000);
  const paths = bench.input("paths", lines);
  for (const names of ["a b c", "A B C"]) {
    const code = (item) => `IFS=/ read -r ${names} <<<"$${item}"; echo "$${names[2]}"`;
    const [theirs, ours] = bench.race([
      `while IFS= read -r line; do ${code("line")}; done <${paths}`,
      `FNSH_NATIVE=0 fnsh each '${code(1)}' <${paths}`,
    ]);
    const work = `\`read ${names}\` in a worker, ${formatCount(lines)} lines`;
    yield speedRow({ work, peer: "`while read`", atLeast: 0.6, ours, theirs });
  }
}
