import { describe } from "vitest";
import { scripts } from "../../support/index.js";

const JOB = `cat >job <<'END'
trap 'sleep \${2-0}; echo "tidied $1"; echo "said $1" >&2; exit 1' TERM
: >"up.$1"; sleep 60 & wait
END`;

describe.each([
  ["", "FNSH_SYSCALLS=1"],
  ["", "FNSH_NATIVE=0"],
  ["", "FNSH_SYSCALLS=0"],
  ["--via env", "FNSH_SYSCALLS=1"],
])("a stop %s with %s", (far, setting) => {
  scripts(
    [
      [
        "lets a handler print after a timeout",
        `fnsh each ${far} --timeout 1s --grace 20s 'sh job $1 0.7' a 2>&1; echo $?`,
        'tidied a\nsaid a\nfnsh: item 1 ("a"): timed out after 1s\n124',
      ],
      [
        "lets a handler print after --fail-fast, and names the failure",
        `fnsh each ${far} -j2 --grace 20s --fail-fast '[ $1 = a ] || { until [ -e up.a ]; do sleep 0.02; done; exit 3; }; sh job $1' a b 2>&1`,
        'tidied a\nsaid a\nfnsh: item 2 ("b"): status 3, which ends the run',
      ],
      [
        "lets a handler print after a signal",
        `fnsh each ${far} --grace 20s 'sh job $1 0.7' a 2>/dev/null & until_true '[ -e up.a ]'; kill $!; wait $!; echo $?`,
        "tidied a\n143",
      ],
      [
        "gives no more than the grace",
        `fnsh each ${far} --timeout 1s --grace 0 'sh job $1 30' a 2>/dev/null; echo $?`,
        "124",
      ],
      [
        "prints and logs what had finished behind a slow item",
        `lambda='[ $1 != 1 ] || [ -e go ] || sleep 60; echo $1; : >did.$1; [ $1 != 4 ] || [ -e go ] || sleep 60'
         fnsh map ${far} -j2 --log log "\\$($lambda)" 1 2 3 4 & until_true '[ -e did.4 ]'; kill $!; wait $!
         touch go; echo then; fnsh map ${far} --log log --resume "\\$($lambda)" 1 2 3 4`,
        "2\n3\nthen\n1\n4",
      ],
      [
        "leaves a background job alive, and passes on what it prints later",
        `fnsh each ${far} '|_| sh -c "(until [ -e go ]; do sleep 0.02; done; echo late; echo also >&2) &"' a >out 2>err
         touch go; until_true '[ -s out -a -s err ]'; cat out err`,
        "late\nalso",
      ],
    ],
    { before: `export ${setting}; ${JOB}` },
  );
});

scripts(
  [
    [
      "one item's grace holds up no other",
      `fnsh each -j2 --unordered --timeout 1s --grace 30s '[ $1 != a ] || trap "" TERM; until [ $1 = c -o -e go ]; do sleep 0.05; done; echo $1' a b c >out 2>&1 &
       until_true 'grep -qx c out' && echo ran; touch go; wait`,
      "ran",
    ],
    [
      "a silent success behind a slow item survives kill -9",
      `fnsh each -j2 --log log '[ $1 != 1 ] || sleep 60' 1 2 3 & until_true '[ $(wc -l <log) = 2 ]'; kill -9 $!; grep -o '"item":"."' log`,
      '"item":"2"\n"item":"3"',
    ],
    ["and is logged once", "fnsh each -j2 --log log 'sleep 0.$1' 2 0 0; wc -l <log", "3"],
    ...[
      "sortby '$(test $1 != 1 || sleep 60; touch did.$1)'",
      "first 'test $1 != 1 || sleep 60; touch did.$1; [ $1 = 3 ]'",
    ].map((verb) => [
      `a stop gives no answer from part of the list: ${verb.split(" ")[0]}`,
      `fnsh ${verb.replace(" ", " -j2 ")} 1 2 3 & until_true '[ -e did.3 ]'; kill $!; wait $!; echo $?`,
      "143",
    ]),
    [
      "a native run that is stopped has logged just what it printed",
      `seq 100000000 | fnsh map --log log '$1' >out & until_true '[ -s log ]'; kill $!; wait $!
       [ $(wc -l <out) = $(wc -l <log) ] && seq $(wc -l <out) | cmp - out && echo same`,
      "same",
    ],
    [
      "a step that ends a fold is named",
      "fnsh fold 'test $2 != b && echo $2' '' a b c 2>&1",
      'fnsh: item 2 ("b"): status 1, which ends the run',
    ],
    ...["bash", "zsh"].map((shell) => [
      `in ${shell}, what a >(…) prints belongs to its item`,
      `fnsh each --shell ${shell} -j2 --tag 'env echo $1 > >(sleep 0.$1; cat); exit $1' 2 0 1; echo $?`,
      "2\t2\n0\t0\n1\t1\n1",
    ]),
    ["a serial run keeps it too", "fnsh each 'echo $1 > >(sleep 0.3; cat)' a b >out; cat out", "a\nb"],
    ...["bash", "zsh", "dash"].map((shell) => [
      `in ${shell}, the programs of an item under nohup ignore a hang-up`,
      `nohup fnsh each --shell ${shell} 'cd .; sh -c "kill -HUP \\$\\$; echo $1"' alive`,
      "alive",
    ]),
    ["--tty needs a terminal", "fnsh each --tty : a 2>&1", "fnsh: --tty needs a terminal, and this process has none"],
  ],
  { before: JOB, programs: ["zsh"] },
);
