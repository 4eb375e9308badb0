import { formatTime } from "../harness/report.mjs";

/** The back end, fnsh's arguments, what it must print, and the target. */
const JOBS = [
  ["native", ["map", "$1:r.class", "a.scala"], "a.class", 1.45],
  ["native", ["mapa", "$1 + 1", "41"], "42", 1.45],
  ["programs", ["each", "/usr/bin/basename $1", "src/a.scala"], "a.scala", 2],
  ["workers", ["each", "cd / && /usr/bin/basename $1", "src/a.scala"], "a.scala", 2],
];

export default function* startup(bench) {
  for (const [backEnd, args, expected, atMost] of JOBS) {
    const fnsh = ["fnsh", ...args];
    const [ours, theirs] = bench.race([fnsh, ["node", "-e", "0"]], { repeat: 10, outputs: [`${expected}\n`, ""] });
    yield {
      work: `\`${args[0]} '${args[1]}'\`, one item, ${backEnd}`,
      target: `at most ${atMost} x \`node -e 0\``,
      result: `${(ours / theirs).toFixed(2)} x`,
      met: ours / theirs <= atMost,
      detail: `${formatTime(ours)} against ${formatTime(theirs)}`,
    };
  }
}
