import { formatCount, speedRow } from "../harness/report.mjs";

/** fnsh's arguments, and the regular expression that picks the same paths. */
const FILTERS = [
  ["'[[ $1 == *.scala ]]'", String.raw`\.scala$`],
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
  const pathCount = bench.scaled(8_000_000);
  const paths = bench.input("paths", pathCount);
  for (const [lambda, regex] of FILTERS) {
    const [ours, mawk, grep] = bench.race([
      `fnsh filter ${lambda} <${paths}`,
      `mawk '/${regex.replaceAll("/", "\\/")}/' <${paths}`,
      `grep -E '${regex}' <${paths}`,
    ]);
    const work = `\`filter ${lambda}\`, ${formatCount(pathCount)} paths`;
    yield speedRow({ work, peer: "mawk", atLeast: 1.2, ours, theirs: mawk });
    yield speedRow({ work, peer: "`grep -E`", ours, theirs: grep });
  }
  const nameCount = bench.scaled(2_000_000);
  const names = bench.input("accented", nameCount);
  for (const [template, program] of ACCENTED) {
    const [ours, theirs] = bench.race([`fnsh map '${template}' <${names}`, `gawk '${program}' <${names}`]);
    const work = `\`map '${template}'\`, ${formatCount(nameCount)} accented names`;
    yield speedRow({ work, peer: "gawk", atLeast: 1, ours, theirs });
  }
}
