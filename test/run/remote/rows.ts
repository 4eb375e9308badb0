import { scripts } from "../../support/index.js";

/** What holds for every launcher. `before` must set the array `far` to its options. */
export function behavesRemotely(before: string) {
  scripts(
    [
      [
        "every byte arrives and comes back",
        `for n in $(seq 255); do printf "\\\\$(printf %o $n)"; done >item
         { cat item; printf '\\0\\0~.\\0$(touch ran)\\0'; } >items
         fnsh each -0 "\${far[@]}" 'printf "%s\\0" $1' <items | cmp - items && echo same; ls ran 2>/dev/null`,
        "same",
      ],
      [
        "large binary output and a long item are exact",
        `head -c 2000000 /dev/urandom >data; fnsh each "\${far[@]}" 'cat $1' "$PWD/data" | cmp - data && echo same
         head -c 300000 /dev/zero | tr '\\0' x | fnsh each "\${far[@]}" 'echo \${#1}'`,
        "same\n300000",
      ],
      [
        "stdout and stderr stay apart, and are no terminals",
        `fnsh each "\${far[@]}" 'printf out$1; printf err$1 >&2; [ -t 1 ] && echo terminal; cat' a b 2>err
         echo; grep -o 'erra.*' err`,
        "outaoutb\nerraerrb",
      ],
      [
        "output keeps input order",
        `fnsh each -j2 "\${far[@]}" '[ $1 != a ] || sleep 0.5; echo $FNSH_INDEX$1' a b c d | xargs
         seq 3000 | fnsh map -j2 "\${far[@]}" '$1.x' | cmp - <(seq -f %g.x 3000) && echo same`,
        "1a 2b 3c 4d\nsame",
      ],
      [
        "statuses come back, 255 too",
        `fnsh each "\${far[@]}" 'echo $1; exit $1' 3 255 0; echo "status $?"
         fnsh filter "\${far[@]}" '[ $1 != b ]' a b c | xargs`,
        "3\n255\n0\nstatus 255\na c",
      ],
      [
        "output is live",
        `fnsh each "\${far[@]}" 'printf early; until [ -e $1 ]; do sleep 0.05; done' "$PWD/go" >out &
         until_true '[ -s out ]'; touch go; wait $!; cat out`,
        "early",
      ],
      [
        "a timeout ends the tree there, and the next item runs",
        `fnsh each "\${far[@]}" --timeout 2s '[ $1 = b ] || { (sleep 100 & echo $! >>pids); sleep 100; }; echo $1' a b
         echo "status $?"; wc -l <pids; until_true '[ $(living pids) = 0 ]'`,
        "b\nstatus 124\n1",
      ],
      [
        "an item that kills its worker fails alone",
        `seq 60 | fnsh each "\${far[@]}" 'echo $1 >>ran; [ $1 != 30 ] || kill -9 $$; echo $1' >out; echo "status $?"
         seq 60 | cmp - ran && seq 60 | grep -vx 30 | cmp - out && echo once`,
        "status 137\nonce",
      ],
      ...Object.entries({ TERM: 143, HUP: 129, KILL: 137 }).map(
        ([signal, status]) =>
          [
            `SIG${signal} to fnsh stops the work there`,
            `fnsh each -j2 "\${far[@]}" 'sleep 100 & echo $! $$ >>pids; wait' a b c & pid=$!
             until_true '[ $(wc -l <pids) = 2 ]'; kill -${signal} $pid; wait $pid; echo $?
             until_true '[ $(living pids) = 0 ]'; wc -l <pids`,
            `${status}\n2`,
          ] as const,
      ),
    ],
    { before },
  );

  for (const shell of ["bash", "zsh"]) {
    scripts(
      [
        [
          `a closure of ${shell} travels`,
          `eval "$(fnsh init ${shell})"; greet() { echo "$hello \${names[*]} $1"; }; hello=hi names=(x 'y z')
           each -j2 "\${far[@]}" 'greet $1' 'a b' c`,
          "hi x y z a b\nhi x y z c",
        ],
      ],
      { shell, before },
    );
  }
}
