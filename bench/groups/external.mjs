import { formatCount, speedRow } from "../harness/report.mjs";

export default function* external(bench) {
  const count = bench.scaled(4000);
  const file = bench.input("paths", count);
  const lambdas = ["eachf -j2 /usr/bin/basename", "each -j2 '/usr/bin/basename $1'"];
  // xargs keeps no order, so only the lines can be compared.
  const [theirs, ...times] = bench.race(
    [
      String.raw`xargs -d '\n' -P2 -n1 /usr/bin/basename <${file}`,
      ...lambdas.map((lambda) => `fnsh ${lambda} <${file}`),
    ],
    { anyOrder: true },
  );
  for (const [position, lambda] of lambdas.entries()) {
    const work = `\`${lambda}\`, ${formatCount(count)} programs`;
    yield speedRow({ work, peer: "`xargs -P2 -n1`", atLeast: 0.9, ours: times[position], theirs });
  }
}
