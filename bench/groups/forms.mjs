import { formatCount, speedRow } from "../harness/report.mjs";

const MATCH = "[[ $1 =~ ([A-Za-z]+)([0-9]+) ]] && echo ${BASH_REMATCH[2]}";

/** The verb, its lambda, the body of a bash loop that gives the same, and the target. */
const JOBS = [
  ["map", "$(dirname $1)", 'echo "${line%/*}"', 2],
  ["map", "$(echo $1 | tr a-z A-Z)", 'echo "${line^^}"', 2],
  ["each", "IFS=/ read a b c <<<$1; echo $b", 'IFS=/ read a b c <<<"$line"; echo $b', 4],
  ["each", MATCH, MATCH.replace("$1", "$line"), 4],
];

export default function* forms(bench) {
  const count = bench.scaled(50_000);
  const file = bench.input("paths", count);
  for (const [verb, lambda, body, atLeast] of JOBS) {
    const [ours, theirs] = bench.race([
      `fnsh ${verb} '${lambda}' <${file}`,
      `bash -c 'while IFS= read -r line; do ${body}; done' <${file}`,
    ]);
    const work = `\`${verb} '${lambda}'\`, ${formatCount(count)} paths`;
    yield speedRow({ work, peer: "a bash loop of builtins", atLeast, ours, theirs });
  }
}
