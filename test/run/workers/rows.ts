import { scripts } from "../../support/index.js";

/** Takes a while with builtins alone. */
const BUSY = "i=0; while [ $i -lt 40000 ]; do i=$((i+1)); done";

/** What holds for the workers of every shell. */
export function workersBehave(shell: string, system = {}) {
  scripts(
    [
      [
        "thousands of items keep their order",
        "seq 5000 | fnsh map -j3 '$FNSH_INDEX' | cmp - <(seq 5000) && echo same",
        "same",
      ],
      [
        "every byte of an item arrives",
        `for i in $(seq 255); do printf "a\\\\$(printf %o $i)b\\\\0\\\\$(printf %o $i)\\\\0"; done >in; fnsh map -0 '$1' <in | cmp - in && echo same`,
        "same",
      ],
      [
        "a long item full of quotes",
        `yes "a'b" | head -100000 | tr -d '\\n' >in; fnsh each 'printf %s $1' <in | cmp - in && echo same`,
        "same",
      ],
      [
        "any output is only output",
        `fnsh mapf -j2 'head -c 300000' /dev/zero /dev/zero | wc -c; fnsh each 'set >&2; set -x; printf "\\036"' a b 2>/dev/null | hex`,
        "600002\n1e1e",
      ],
      [
        "state ends with the item",
        `fnsh each 'echo \${x-new}; x=1' a b; fnsh each 'echo \${X-new} $PWD; X=1; cd /; set -e' a b | uniq | wc -l`,
        "new\nnew\n1",
      ],
      [
        "an exported variable is put back, and a new one is no longer exported",
        `OLD=0 fnsh each 'printenv OLD; NEW=$1; printenv NEW; unset OLD; OLD=$1; export NEW' a b`,
        "0\n0",
      ],
      [
        "what read has set ends with the item",
        `echo x y >f; FNSH_NATIVE=0 B=old fnsh each 'echo \${A-new} $B $(printf %s "$IFS" | wc -c); read A B <f; IFS=:' a b | uniq -c | awk '{ print $1, $2, $3 }'`,
        "2 new old",
      ],
      [
        "exit ends only its item",
        `FNSH_NATIVE=0 fnsh each 'for x in 1; do [ $1 != b ] || exit 7; done; (exit 3); echo $1 $?' a b c; echo $?`,
        "a 3\nc 3\n7",
      ],
      [
        "an item that kills its worker fails alone",
        `seq 300 | fnsh each '[ $1 != 200 ] || kill -9 $$; echo $1' >out; echo $?; seq 300 | grep -vx 200 | cmp - out && echo same`,
        "137\nsame",
      ],
      [
        "an error that aborts the shell fails one item",
        `seq 300 | fnsh map '$((1 / ($1 - 200) * 0))' 2>/dev/null | wc -l; echo $((PIPESTATUS[1] > 0))`,
        "299\n1",
      ],
      [
        "slow items after fast ones spread over the workers, and each runs once",
        `{ seq 3000; echo s1; echo s2; echo s3; seq 3001 3100; } >in
         fnsh each -j3 'echo $1 >>ran; case $1 in s*) : >$1; sh -c "for i in \\$(seq 400); do [ -e s1 -a -e s2 -a -e s3 ] && exit; sleep 0.05; done; exit 1";; esac' <in
         echo $?; sort ran | cmp - <(sort in) && echo once`,
        "0\nonce",
      ],
      [
        "items that only write to a descriptor run once, though some are slow",
        `seq 3000 | fnsh each -j2 'echo $1 >&3; case $1 in 700|1400|2100) ${BUSY};; esac' 3>>ran; sort -n ran | cmp - <(seq 3000) && echo once`,
        "once",
      ],
      [
        "so do items with no effects, whose batches are taken back in groups",
        `seq 9000 | fnsh each -j2 'echo $FNSH_INDEX $1; case $1 in 3001|7777) ${BUSY};; esac' | cmp - <(seq 9000 | sed 's/.*/& &/') && echo once`,
        "once",
      ],
      [
        "no item runs after the answer",
        `seq 5000 | fnsh first 'echo $1 >&3; [ $1 = 900 ]' 3>ran; wc -l <ran
         seq 5000 | fnsh takewhile --words 'echo $1 >&3; [ $1 != 900 ]' 3>ran | wc -l; wc -l <ran`,
        "900\n900\n899\n900",
      ],
      [
        "items behind a slow one still run once a later item has answered",
        `seq 20000 | fnsh first -j2 'case $1 in 1500) ${BUSY}; ${BUSY};; esac; [ $1 = 12000 ]'`,
        "12000",
      ],
      [
        "stderr keeps input order",
        `fnsh each -j3 'sleep 0.$1; echo o$1; echo e$1 >&2' 2 1 0 2>err; cat err`,
        "o2\no1\no0\ne2\ne1\ne0",
      ],
      [
        "a serial each over arguments has the caller's stdin",
        `printf 'x\\ny\\n' | fnsh each 'read -r line; echo $1$line' a b`,
        "ax\nby",
      ],
      ["exported bash functions", `f() { g "$1"; }; g() { echo "<$1>"; }; export -f f g; fnsh eachf f 'a b'`, "<a b>"],
      [
        "a pipeline",
        `echo abc | fnsh pipe 'tr $1 $FNSH_INDEX' c a; yes | fnsh pipef head -3 -1; echo $?; echo x | fnsh pipe 'cat; exit $1' 3 0; echo $?`,
        "2b1\ny\n0\nx\n3",
      ],
      ["death by a signal is no answer", `fnsh filter 'sh -c "kill \\$\\$"' a 2>/dev/null; echo $?`, "143"],
    ],
    { programs: [shell], env: { ...system, FNSH_SHELL: shell, FNSH_NATIVE: "0" } },
  );
}

/** What holds for a whole run. `system` is added to the environment. */
export function runsBehave(system = {}) {
  const stubborn = `'(trap "" TERM; sleep 60 & echo $! >>pids); setsid sleep 60 & echo $! >>pids; wait'`;
  scripts(
    [
      ...[
        ["TERM", 143],
        ["HUP", 129],
      ].map(([signal, status]) => [
        `ends with all that it started on SIG${signal}`,
        `fnsh each -j2 ${stubborn} a b c & until_true '[ $(wc -l <pids) = 4 ]'; kill -${signal} $!; wait $!; echo $?; living pids`,
        `${status}\n0`,
      ]),
      [
        "leaves nothing after kill -9",
        `mkdir tmp; TMPDIR=$PWD/tmp fnsh each -j2 ${stubborn} a b & until_true '[ $(wc -l <pids) = 4 ]'; kill -9 $!; until_true '[ $(living pids) = 0 ]'; ls tmp; echo end`,
        "end",
      ],
      [
        "ends on a signal while its reader is stuck",
        `mkfifo out; exec 3<>out; fnsh each 'echo $$ >pids; exec yes' a >out & until_true '[ -s pids ]'; kill $!; wait $!; echo $?; living pids`,
        "143\n0",
      ],
      [
        "ends in silence on a closed pipe",
        `yes | fnsh eachf -j2 /bin/echo 2>err | head -1; echo \${PIPESTATUS[1]}; cat err`,
        "y\n141",
      ],
      [
        "reports a full disk",
        `for n in 0 1; do FNSH_NATIVE=$n fnsh map '$1' a 2>&1 >/dev/full; echo $?; done | sort -u`,
        "1\nfnsh: cannot write the output: no space left on device",
      ],
      [
        "loses nothing to a slow reader",
        `fnsh each -j3 'head -c 30000000 /dev/zero | tr "\\0" $1' a b c | (sleep 1; tee out) | tr -s abc; wc -c <out`,
        "abc90000000",
      ],
      [
        "keeps every byte of bulk output, also of items that leave a full pipe behind",
        `seq 900000 >a; seq 5 140000 >b; fnsh eachf -j3 --tag cat b a b | cut -f2 | cmp - <(cat b a b) &&
         fnsh eachf -j3 cat a b a b b a | (sleep 0.3; cat) | cmp - <(cat a b a b b a) && echo same`,
        "same",
      ],
      [
        "pauses when there is nowhere to spill",
        `TMPDIR=/nowhere fnsh each -j2 '[ $1 = b ] || sleep 1; head -c 50000000 /dev/zero | tr "\\0" $1' a b | tee out | tr -s ab; wc -c <out`,
        "ab100000000",
      ],
      [
        "shows the oldest item's output while it runs",
        `fnsh each -j2 'printf $1; until [ -e go ]; do sleep 0.05; done' a b >out & until_true '[ -s out ]'; cat out; echo; touch go; wait; cat out`,
        "a\nab",
      ],
      [
        "answers while its input is still open",
        `mkfifo in; exec 3<>in; echo / >&3; fnsh first 'ls -d $1 >/dev/null' <in; echo x >&3; fnsh firstf 'test -n' <in`,
        "/\nx",
      ],
      [
        "keeps stdout and stderr in order when they are one file",
        `fnsh each -j2 'echo 1$1; echo 2$1 >&2; echo 3$1' a b 2>&1 | xargs`,
        "1a 2a 3a 1b 2b 3b",
      ],
      [
        "uses dash only where that changes nothing",
        `printf 'echo \${BASH_VERSION+bash}' >plain; chmod +x plain; fnsh eachf ./plain a; fnsh each 'env echo {a,b} $1' c
       f() { echo f; }; export -f f; fnsh eachf 'bash -c' f`,
        "bash\na b c\nf",
      ],
      [
        "passes a long list of awkward parameters exactly",
        `for odd in '*' '' $'a\\nb' $'\\303' "it's \\\\"; do for shell in bash dash ""; do
         { seq 60; printf '%s\\n' x; } | tr '\\n' '\\0' >in; printf '%s\\0' "$odd" y >>in
         fnsh each -0 -n 100 \${shell:+--shell $shell} 'env printf "%s\\\\0" $@' <in | cmp - in && echo same
       done; done | uniq -c | xargs`,
        "15 same",
      ],
      ["gives each worker a slot", `seq 40 | fnsh each -j2 'sleep 0.01; echo $FNSH_SLOT' | sort -u`, "1\n2"],
      [
        "does not wait for a background job, or take its output for a value",
        `late() { until [ -e go ]; do sleep 0.01; done; echo late; exec sleep 60; }
       f() { late & echo $! >>pids; [ $1 = a ] || { kill $!; wait $!; touch go; sleep 0.1; }; echo $1; }; export -f f late
       fnsh mapf f a b 2>/dev/null; living pids; kill $(head -1 pids)`,
        "a\nb\n1",
      ],
      ["passes on named descriptors", `fnsh each 'cat $1 >&3' <(echo a) 3>out; cat out`, "a"],
      [
        "refuses an endless value",
        `fnsh mapf yes a 2>&1; echo $?`,
        'fnsh: item 1 ("a"): the value is longer than the limit of 64 MiB\n1',
      ],
    ],
    { env: system },
  );
}
