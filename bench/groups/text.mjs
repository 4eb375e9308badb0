import { formatCount, speedRow } from "../harness/report.mjs";

/** fnsh's arguments, and the regular expression that picks the same paths. */
const FILTERS = [
  ["'[[ $1 == src/main/* ]]'", "^src/main/"],
  ["'[[ $1 == *File77* ]]'", "File77"],
  ["'case $1 in *.c|*.md) true;; *) false;; esac'", String.raw`\.(c|md)$`],
  ["'[[ $1 =~ File[0-9]+5\\.(c|md)$ ]]'", String.raw`File[0-9]+5\.(c|md)$`],
  ["'[[ $1 =~ [0-9][.][a-m] ]]'", "[0-9][.][a-m]"],
  ["'[[ $1 == *.@(java|md) ]]'", String.raw`\.(java|md)$`],
  ["'[[ $1 =~ WARNING|CRITICAL|EXCEPTION|Guide/File9 ]]'", "WARNING|CRITICAL|EXCEPTION|Guide/File9"],
];

/** fnsh's template, and gawk's program. */
const ACCENTED = [
  ["$1:u", "{ print toupper($0) }"],
  ["${#1}", "{ print length($0) }"],
];

export default function* text(bench) {
  const compare = (work, peer, atLeast, commands) => {
    const [ours, theirs] = bench.race(commands.map((command) => `LC_ALL=C.UTF-8 ${command}`));
    return speedRow({ work, peer, atLeast, ours, theirs });
  };
  const pathCount = bench.scaled(8_000_000);
  const paths = bench.input("paths", pathCount);
  for (const [lambda, regex] of FILTERS) {
    yield compare(`\`filter ${lambda}\`, ${formatCount(pathCount)} paths`, "mawk", 1.2, [
      `fnsh filter ${lambda} <${paths}`,
      `mawk '/${regex.replaceAll("/", "\\/")}/' <${paths}`,
    ]);
  }
  const nameCount = bench.scaled(2_000_000);
  const names = bench.input("accented", nameCount);
  for (const [template, program] of ACCENTED) {
    yield compare(`\`map '${template}'\`, ${formatCount(nameCount)} accented names`, "gawk", 1, [
      `fnsh map '${template}' <${names}`,
      `gawk '${program}' <${names}`,
    ]);
  }
}
