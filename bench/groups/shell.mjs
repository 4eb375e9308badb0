import { formatCount, speedRow } from "../harness/report.mjs";

export default function* shell(bench) {
  const calls = bench.scaled(2000);
  // All of the starts would take minutes.
  const starts = Math.ceil(calls / 20);
  const repeat = (count, command) => `for ((i = 0; i < ${count}; i++)); do ${command}; done`;
  for (const name of ["bash", "zsh"]) {
    const inShell = (script) => `${name} -f <<'END'\n${script}\nEND`;
    const [theirs, ours] = bench.race([
      inShell(`${repeat(starts, "node -e 0")}; printf 'a.o\\nb.o\\n%.0s' {1..${calls}}`),
      inShell(`eval "$(fnsh init ${name})"; ${repeat(calls, "map '$1:r.o' a.c b.c")}`),
    ]);
    const work = `${formatCount(calls)} calls of \`map\` in ${name}, with \`init\``;
    yield speedRow({
      work,
      peer: "starting Node each time (scaled)",
      atLeast: 50,
      ours,
      theirs: (theirs * calls) / starts,
    });

    const [nodes, inits] = bench.race(
      ["node -e 0", `fnsh init ${name} >/dev/null`].map((command) => inShell(repeat(20, command))),
    );
    yield speedRow({
      work: `\`fnsh init ${name}\`, 20 times`,
      peer: "`node -e 0`",
      atLeast: 3,
      ours: inits,
      theirs: nodes,
    });

    const items = bench.scaled(100_000);
    const [loop, mapped] = bench.race([
      inShell(`for item in {1..${items}}; do printf '%s\\n' "$item.x"; done`),
      inShell(`eval "$(fnsh init ${name})"; map '$1.x' {1..${items}}`),
    ]);
    yield speedRow({
      work: `\`map\` over ${formatCount(items)} arguments in ${name}, with \`init\``,
      peer: "a `for` loop",
      atLeast: 0.3,
      ours: mapped,
      theirs: loop,
    });
  }
}
