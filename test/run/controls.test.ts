import { describe } from "vitest";
import { LAMBDA_SHELLS, scripts } from "../support/index.js";

describe.each(LAMBDA_SHELLS)("controls in %s", (shell) => {
  scripts(
    [
      [
        "a timeout ends one item's tree, and the others run",
        `fnsh each --timeout 1s 'echo $1; [ $1 != b ] || { setsid sleep 60 & echo $! >pids; sleep 60; }' a b c 2>&1; echo $?; living pids`,
        'a\nb\nfnsh: item 2 ("b"): timed out after 1s\nc\n124\n0',
      ],
      [
        "--pipe gives every byte, and what a lambda leaves unread is never run",
        `{ seq 100000; printf 'a\\0\\376'; } >in; fnsh eachf --pipe --block 100k -j2 cat <in | cmp - in && echo same
         yes 'touch ran' | head -50000 | fnsh each --pipe --block 100k 'head -1' | uniq; ls`,
        "same\ntouch ran\nin",
      ],
      [
        "a launcher",
        `fnsh each -j2 --via env 'printf "%s\\n" $1:u; [ $1 != "it'\\''s" ] || kill -9 $$' "it's" b 2>/dev/null; echo $?`,
        "IT'S\nB\n137",
      ],
    ],
    { programs: [shell], env: { FNSH_SHELL: shell } },
  );
});

scripts([
  [
    "filter --pipe prints its blocks as they were",
    `seq 9 | fnsh filterf --pipe --block 6 'grep -qv [456]' | tr '\\n' /`,
    "1/2/3/7/8/9/",
  ],
  [
    "a timeout within a batch ends that item alone",
    `seq 2000 | fnsh each --timeout 1s 'echo $1 >>ran; [ $1 != 1500 ] || sleep 60' 2>&1; cmp ran <(seq 2000) && echo once`,
    'fnsh: item 1500 ("1500"): timed out after 1s\nonce',
  ],
  [
    "--unordered",
    `fnsh each -j2 --unordered 'printf $1; [ $1 = b ] || until [ -s out ]; do sleep 0.02; done; echo .; exit $FNSH_INDEX' a b >out; echo $?; cat out`,
    "2\nb.\na.",
  ],
  [
    "--unordered never mixes large outputs",
    `TMPDIR=/nowhere fnsh each -j3 --unordered 'head -c 30000000 /dev/zero | tr "\\0" $1; echo' a b c | tr -s abc | sort | xargs`,
    "a b c",
  ],
  [
    "--unordered loses nothing",
    `seq 20000 | FNSH_NATIVE=0 fnsh map -j3 --unordered '$1' | sort -n | cmp - <(seq 20000) && echo same`,
    "same",
  ],
  ...["0", "1"].map((native) => [
    `--tag, with FNSH_NATIVE=${native}`,
    `export FNSH_NATIVE=${native}; { fnsh each --tag -j2 'printf "1\\n\\n2"' a '$&'; fnsh map --tag '$1:e' a.b c; fnsh each --tag '|_| echo e >&2' a 2>&1 >/dev/null; } | tr '\\t\\n' ':/'`,
    "a:1/a:/a:2/$&:1/$&:/$&:2/a.b:b/c:/a:e/",
  ]),
  [
    "a tag stays within its line, or its value",
    String.raw`{ fnsh each --tag -n 2 'echo $1; echo $2' a b; fnsh map --tag x$'$1' $'c\n'; fnsh map -0 --tag -n 2 '$2' $'d\ne' f; } | tr '\t\n\0' ':/;'`,
    String.raw`a\nb:a/a\nb:b/c\n:xc//d/e\x00f:f;`,
  ],
  [
    "--fail-fast ends what runs, and keeps what had finished",
    `fnsh each -j3 --fail-fast 'echo $1; case $1 in a) echo $$ >pids; sleep 60;; b) until [ -s pids -a -e d ]; do sleep 0.02; done; exit 7;; d) touch d; sleep 60;; esac' a b c d e f >out; echo $?; grep -v d out | xargs; living pids`,
    "7\na b c\n0",
  ],
  [
    "--fail-fast in the native back end",
    `yes x | fnsh mapa --fail-fast '$1' 2>&1; fnsh filter --fail-fast '[ $1 = b ]' a b`,
    'fnsh: item 1: not a number: "x"\nb',
  ],
  [
    "--retries prints the last try's stdout and every try's stderr",
    `fnsh each -j2 --retries 2 'echo >>$1; n=$(wc -l <$1); echo $1$n; echo e$n >&2; [ $1$n = a2 ]' a b 2>err; echo $?; xargs <err`,
    "a2\nb3\n1\ne1 e2 e1 e2 e3",
  ],
  [
    "a no is not tried again, and a timeout is",
    `fnsh filter --retries 1 --timeout 2s 'echo >>$1; [ $1 = b ] && { [ $(wc -l <b) = 2 ] || sleep 60; }' a b; echo $?; cat a b | wc -l`,
    "b\n0\n3",
  ],
  [
    "a try's large output spills, or fails clearly",
    `fnsh eachf --retries 1 'head -c 100000000' /dev/zero | wc -c; TMPDIR=/nowhere fnsh eachf --retries 1 'head -c 100000000' /dev/zero 2>&1; echo $?`,
    "100000000\nfnsh: cannot keep the output of a try in the temporary folder /nowhere: no such file or directory\n1",
  ],
  [
    "waiting for a slow reader is no timeout",
    `fnsh eachf --timeout 1s 'head -c 9000000' /dev/zero | (sleep 2; wc -c); echo \${PIPESTATUS[0]}`,
    "9000000\n0",
  ],
  [
    "--rate spaces the starts",
    `for lambda in 'echo $1' 'env true'; do start=$(date +%s%3N); fnsh each -j4 --rate 10/s "$lambda" 1 2 3 4 5 6 >/dev/null; echo $(($(date +%s%3N) - start >= 500)); done`,
    "1\n1",
  ],
  [
    "a stop reaches the items, and does not count toward a timeout",
    `fnsh each --timeout 2s 'echo $$ >pid; until [ -e go ]; do sleep 0.02; done; echo done' a & until_true '[ -s pid ]'; kill -TSTP $!
     until_true '[[ $(ps -o stat= -p $(cat pid)) == T* && $(ps -o stat= -p $!) == T* ]]'; sleep 2; touch go; kill -CONT $!; wait $!; echo $?`,
    "done\n0",
  ],
  [
    "a stop reaches the command in an option's lambda",
    `fnsh countby --sum '$(echo $$ >pid; until [ -e go ]; do sleep 0.02; done; echo 2)' k a & until_true '[ -s pid ]'; kill -TSTP $!
     until_true '[[ $(ps -o stat= -p $(cat pid)) == T* && $(ps -o stat= -p $!) == T* ]]'; touch go; kill -CONT $!; wait $!`,
    "1\t2\tk",
  ],
  [
    "bad values",
    `for o in '--timeout soon' '--timeout 0' '--rate 0/s' '--rate 5/x' '--retries -1' '--ssh -x'; do fnsh each $o : a 2>&1 | grep -c expects; done | uniq`,
    "1",
  ],
]);
