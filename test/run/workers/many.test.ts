import { describe } from "vitest";
import { scripts } from "../../support/index.js";

describe("many workers", () => {
  scripts([
    ["run every item in order", "seq 60 | fnsh each -j50 '/bin/echo $1' | cmp - <(seq 60) && echo same", "same"],
    [
      "report the signal that kills one",
      "fnsh each -j12 '[ $1 != 5 ] || kill -9 $$; /bin/echo $1' $(seq 12) | wc -l; echo ${PIPESTATUS[0]}",
      "11\n137",
    ],
    [
      "leave SIGINT to their programs",
      `fnsh each -j12 '|_| sh -c "kill -INT \\$\\$; echo alive"' $(seq 12); echo $?`,
      "130",
    ],
    [
      "have a process group each",
      "fnsh each -j12 '[ $1 != 5 ] || kill 0; sleep 0.3; echo $1' $(seq 12) 2>/dev/null | wc -l",
      "11",
    ],
    [
      "complain in the lambda's name",
      "fnsh each --shell dash -j12 'no-such-$1' $(seq 12) 2>&1 | cut -d: -f1 | grep -c lambda",
      "12",
    ],
    ["keep exported functions", "f() { /bin/echo x; }; export -f f; fnsh eachf -j12 f $(seq 12) | grep -c x", "12"],
    [
      "end with all that they started after kill -9",
      `fnsh each -j12 'sleep 300 & echo $! >>pids; : $1; wait' $(seq 12) &
      until [ "$(cat pids 2>/dev/null | wc -l)" = 12 ]; do sleep 0.05; done
      kill -9 $!; wait $! 2>/dev/null
      while ps -o state= -p "$(paste -sd, pids)" | grep -qv Z; do sleep 0.05; done; echo gone`,
      "gone",
    ],
    [
      "end on a timeout",
      "fnsh each -j12 --timeout 0.3 'sleep $1' $(yes 300 | head -12) 2>&1 | grep -c 'timed out'",
      "12",
    ],
  ]);
});

describe("the number of jobs", () => {
  const waiting = "touch up$1; until [ -e go$1 ]; do sleep 0.02; done";
  scripts([
    [
      "may be changed in a native run, which goes on",
      "mkfifo items; fnsh map -j2 '$1' <items >out & { echo a; until_true '[ -s out ]' >&2; kill -USR2 $!; echo b; } >items; wait $!; echo $?; cat out",
      "0\na\nb",
    ],
    [
      "grows with SIGUSR1 and shrinks with SIGUSR2",
      `fnsh each -j2 '${waiting}' 1 2 3 4 5 & until_true '[ -e up1 -a -e up2 ]'; kill -USR1 $!; until_true '[ -e up3 ]'
       for _ in 1 2 3; do kill -USR2 $!; until_true "grep -q '^ShdPnd:.0*$' /proc/$!/status"; done; touch go1 go2; sleep 0.3; echo up*
       touch go3; until_true '[ -e up4 ]'; sleep 0.2; echo up*; touch go4 go5; wait $!; echo $?`,
      "up1 up2 up3\nup1 up2 up3 up4\n0",
    ],
  ]);
});

describe("bulk output", () => {
  scripts([
    [
      "is exact when it waits in memory and in the spool",
      `seq 4000000 >a; seq 7 3000000 >b; fnsh each -j3 '[ $FNSH_INDEX != 1 ] || sleep 0.5; cat $1' a b a b a | cmp - <(cat a b a b a) && echo same`,
      "same",
    ],
  ]);
});
