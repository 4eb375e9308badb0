import { formatCount, speedRow } from "../harness/report.mjs";

export default function* pool(bench) {
  const row = (work, peer, atLeast, commands, options) => {
    const [theirs, ours] = bench.race(commands, options);
    return speedRow({ work, peer, atLeast, ours, theirs });
  };
  const lines = bench.scaled(50_000);
  const paths = bench.input("paths", lines);
  for (const names of ["a b c", "A B C"]) {
    const code = (item) => `IFS=/ read -r ${names} <<<"$${item}"; echo "$${names[2]}"`;
    yield row(`\`read ${names}\` in a worker, ${formatCount(lines)} lines`, "`while read`", 0.6, [
      `while IFS= read -r line; do ${code("line")}; done <${paths}`,
      `FNSH_NATIVE=0 fnsh each '${code(1)}' <${paths}`,
    ]);
  }

  const many = bench.scaled(2_000_000);
  const list = bench.input("paths", many);
  for (const [work, before] of [
    ["in bash", ""],
    ["in bash with an exported function", "f() { :; }; export -f f;"],
  ]) {
    yield row(`\`--batch\` ${work}, ${formatCount(many)} lines`, "`xargs`", 0.8, [
      String.raw`xargs -d '\n' /usr/bin/basename -a <${list}`,
      `${before} fnsh each --batch --shell bash '/usr/bin/basename -a $@' <${list}`,
    ]);
  }

  const programs = bench.scaled(1500);
  const few = bench.input("paths", programs);
  for (const shell of ["bash", "zsh"]) {
    const commands = [
      String.raw`xargs -d '\n' -P2 -n1 /usr/bin/basename <${few}`,
      `fnsh each -j2 --shell ${shell} '/usr/bin/basename $1' <${few}`,
    ];
    yield row(`${formatCount(programs)} programs in ${shell}, -j2`, "`xargs -P2 -n1`", 1, commands, { anyOrder: true });
  }

  const jobs = Math.max(10, bench.scaled(300));
  const ones = `seq ${jobs} | sed s/.*/1/`;
  yield row(`\`-j${jobs}\` of \`sleep 1\``, `\`xargs -P${jobs}\``, 0.7, [
    `${ones} | xargs -P${jobs} -n1 sleep`,
    `${ones} | fnsh each -j${jobs} 'sleep $1'`,
  ]);

  const files = Array(8).fill(list).join(" ");
  yield row(`output of 8 items, ${formatCount(many)} lines each, -j2`, "`cat`", 0.6, [
    `cat ${files} | cat | wc -c`,
    `fnsh each -j2 'cat $1' ${files} | wc -c`,
  ]);

  yield row("one item in a worker", "`node -e 0`", 0.55, ["node -e 0", "FNSH_NATIVE=0 fnsh each ': $1' a"]);
}
