import { formatTime } from "../harness/report.mjs";

const AT_MOST = 2;

/** The back end, fnsh's arguments, and what it must print. */
const JOBS = [
  ["native", ["map", "$1:r.class", "a.scala"], "a.class"],
  ["native", ["mapa", "$1 + 1", "41"], "42"],
  ["worker", ["each", "/usr/bin/basename $1", "src/a.scala"], "a.scala"],
];

export default function* startup(bench) {
  for (const [backEnd, args, expected] of JOBS) {
    const fnsh = ["fnsh", ...args];
    const [ours, theirs] = bench.race([fnsh, ["node", "-e", "0"]], { repeat: 10, outputs: [`${expected}\n`, ""] });
    yield {
      work: `\`${args[0]} '${args[1]}'\`, one item, ${backEnd}`,
      target: `at most ${AT_MOST} x \`node -e 0\``,
      result: `${(ours / theirs).toFixed(2)} x`,
      met: ours / theirs <= AT_MOST,
      detail: `${formatTime(ours)} against ${formatTime(theirs)}`,
    };
  }
}
