import { describe } from "vitest";
import { scripts } from "../../support/index.js";

const run = (options = "") => `seq 40 | fnsh each -j50 ${options} 'sleep 0.05 | cat; echo $1' 2>err | cmp - <(seq 40)`;
const told = "sed 's/running [0-9]* jobs*/running N/' err";
const fewer = (reason: string) => `fnsh: running N at a time, not 50: ${reason}`;

scripts([
  ...["", "--log log", "--via env"].map(
    (options) =>
      [
        `too few descriptors mean fewer jobs ${options}`,
        `(ulimit -n 64; ${run(options)}); ${told}`,
        fewer("the limit is 64 open files (ulimit -n)"),
      ] as const,
  ),
  ["a limit that holds no item back is not mentioned", "ulimit -n 64; fnsh each -j50 'env echo $1' a b 2>&1", "a\nb"],
]);

scripts(
  [
    [
      "descriptors that run out during the run mean fewer jobs",
      `mkfifo items; fnsh each -j50 'sleep 0.1; echo $1' <items >out 2>err & pid=$!
       { echo 1; until_true '[ -s out ]' >&2; prlimit --pid $pid --nofile=50; seq 2 40; } >items
       wait $pid; echo $?; seq 40 | cmp - out; ${told}`,
      `0\n${fewer("a worker did not start: too many open files")}`,
    ],
  ],
  { programs: ["prlimit"] },
);

// The limit does not bind root, and counts all of a user's processes, so it takes a user who has none.
describe.skipIf(process.getuid?.() !== 0)("as another user (needs root)", () => {
  scripts(
    [
      [
        "too few processes mean fewer jobs",
        `fnsh() { setpriv --reuid 54321 --regid 54321 --clear-groups --inh-caps +dac_override --ambient-caps +dac_override \\
           prlimit --nproc=60 fnsh "$@"; }
         ${run()}; ${told}`,
        fewer("the limit is 60 processes (ulimit -u)"),
      ],
    ],
    { programs: ["setpriv", "prlimit"] },
  );
});
