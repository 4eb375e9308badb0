import { formatCount, speedRow } from "../harness/report.mjs";

const CLASS_FILE = String.raw`'{ sub(/\.[^.\/]*$/, ""); print $0 ".class" }'`;

/** The kind of input, fnsh's arguments, and mawk's for the same job. */
const JOBS = [
  ["paths", "map '$1:r.class'", CLASS_FILE],
  ["numbers", "filtera '$1 % 2 == 0'", "'$0 % 2 == 0'"],
  ["numbers", "folda '$1 + $2' 0", String.raw`'{ sum += $0 } END { printf "%.0f\n", sum }'`],
  ["paths", "map '$1:t'", "-F/ '{ print $NF }'"],
  ["paths", "map '$1:e'", "-F. '{ print $NF }'"],
  ["paths", "map '$1:u'", "'{ print toupper($0) }'"],
  ["paths", "map '$1:s/File/Item/'", `'{ sub(/File/, "Item"); print }'`],
  ["paths", "map '${1%.*}'", String.raw`'{ sub(/\.[^.]*$/, ""); print }'`],
  [
    "paths",
    "map 'cc -c $1 -o build/$1:t:r.o'",
    String.raw`-F/ '{ name = $NF; sub(/\.[^.]*$/, "", name); print "cc -c " $0 " -o build/" name ".o" }'`,
  ],
  ["paths", `each 'echo "$FNSH_INDEX: $1"'`, `'{ print NR ": " $0 }'`],
  ["numbers", "mapa '$1 * 3 + 1'", "'{ print $0 * 3 + 1 }'"],
];

export default function* native(bench) {
  const count = bench.scaled(5_000_000);
  const compare = (work, commands) => {
    // These runs are short, so a few slow ones would move the median.
    const [ours, theirs] = bench.race(commands, { repeat: 3 });
    return speedRow({ work, peer: "mawk", atLeast: 1.2, ours, theirs });
  };
  for (const [kind, fnsh, mawk] of JOBS) {
    const file = bench.input(kind, count);
    yield compare(`\`${fnsh}\`, ${formatCount(count)} ${kind}`, [`fnsh ${fnsh} <${file}`, `mawk ${mawk} <${file}`]);
  }
  const [kind, fnsh, mawk] = JOBS[0];
  const feed = `cat ${bench.input(kind, count)} |`;
  yield compare(`\`${fnsh}\`, from a pipe`, [`${feed} fnsh ${fnsh}`, `${feed} mawk ${mawk}`]);
}
