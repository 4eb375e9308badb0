import { ROOT, scripts } from "../support/index.js";

const before = `cp ${ROOT}/test/app/fixture.mjs app.mjs; mkdir 't mp'; export TMPDIR="$PWD/t mp"; export -f until_true
app() { timeout 40 fnsh shell app.mjs -c "$@"; }`;

/** What holds for commands in every shell. `system` is added to the environment. */
export function commandsBehave(shell: string, system = {}) {
  const waitFor = (events: string) => `until [ "$(events)" = ${events} ]; do sleep 0.02; done`;
  scripts(
    [
      [
        "exact arguments, options and folder",
        `mkdir d; app 'cd d; show -l "" "a  b" --tag x -5 --size -2 "$(printf "\\376\\n.")" -- -l; show --size x; echo $?' 2>&1`,
        '[["","a  b","-5","\\udcfe\\n.","-l"],{"loud":true,"size":-2,"tag":["x"]},"d"]\nshow: --size expects a number, got "x"\n2',
      ],
      [
        "output is exact",
        `app 'say " a\\\\b%s " é; say "$(printf "\\376\\001")"' | hex`,
        "20615c6225732020c3a90afe010a",
      ],
      [
        "binary data through three at once",
        `head -c 20000000 /dev/urandom >in; app 'copy <in | copy | copy | cmp - in && echo same'`,
        "same",
      ],
      [
        "stdin is left alone unless it is read",
        `printf 'a\\nb\\n' | app 'while read -r line; do say $line; done'`,
        "a\nb",
      ],
      [
        "a command ends while its input is open",
        `mkfifo in; exec 3<>in; echo a >&3; app 'peek <in; echo b >in; sleep 0.1; head -1 in'`,
        "a\nb",
      ],
      [
        "stdout and stderr are apart and in order",
        `app 'both 2>&1 | tr -s oe | xargs; both 2>/dev/null >out; echo $?'; tr -s o <out | xargs`,
        "o e o e o e\n3\no o o",
      ],
      [
        "an error is a message, and the application lives on",
        `app 'boom; echo $?; say alive' 2>&1`,
        "boom: no\n1\nalive",
      ],
      ["a closed pipe aborts that command", `app 'forever | head -1; ${waitFor("aborted")}'; echo $?`, "y\n0"],
      [
        "a killed client aborts that command",
        `app 'sh -c "exec hang" & ${waitFor("started")}; kill -9 $!; ${waitFor("started,aborted")}' 2>/dev/null; echo $?`,
        "0",
      ],
      [
        "fifty at once",
        `app 'for i in $(seq 10 59); do meet $i >out$i & done; wait'; for i in $(seq 10 59); do [ "$(cat out$i)" = "$(printf "$i%.0s" {1..2000})" ] && echo good; done | uniq -c | xargs`,
        "50 good",
      ],
      [
        "saved states nest",
        `app 'add a; save; add b; experiment -c "add c; save; experiment -c \\"add d; notes; restore\\"; notes; exit 4"; echo $?; notes; restore; notes; restore' 2>&1`,
        "a,b,c,d\nrestore: leave the experiment to restore its state\na,b,c\n4\na,b\na\nrestore: no state has been saved",
      ],
      ["under strict options", `app 'set -euC; IFS=1; say a; say b >out; cat out'`, "a\nb"],
      [
        "with digits in IFS, past a channel whose claim has just gone",
        `app 'ln -s nowhere/request "$(echo "$TMPDIR"/fnsh-*/channels)/0.request"; IFS=0123456789; say a' 2>&1`,
        "a",
      ],
    ],
    { before, programs: [shell], env: { ...system, DEMO_SHELL: shell } },
  );
}

export function sessionsBehave(system = {}) {
  scripts(
    [
      [
        "help, and a name that the system has",
        `app 'demo help | grep -c "^  experiment"; show --help | grep -e --size; ls app.mjs; demo ls; demo sayy' 2>&1`,
        '1\n  --size N    (1 by default)\napp.mjs\nours\ndemo: unknown command "sayy"; did you mean "say"?',
      ],
      [
        "completion asks the application",
        `app 'add "fo o" bar; demo --complete add fo; demo --complete show --l; demo --complete bo'`,
        "fo o\n--loud\nboth\nboom",
      ],
      [
        "a state that would not survive a copy is refused",
        `app 'keep; save' 2>&1`,
        "save: cannot copy the state (an instance of Note would lose its class): give defineApp a copy function",
      ],
      [
        "the folder is private, and goes at the end",
        `app 'stat -c %a "$TMPDIR"/*; pid >pid; exit 7'; echo $?; ls "$TMPDIR"; living pid`,
        "700\n7\n0",
      ],
      [
        "the application's death is told, and nothing hangs",
        `app 'die; say a; sleep 60' 2>err; echo $?; grep -c 'application demo has ended' err; ls "$TMPDIR"`,
        "137\n1",
      ],
      ...[
        ["TERM", 143],
        ["HUP", 129],
        ["KILL", 137],
      ].map(([signal, status]) => [
        `nothing is left after SIG${signal}`,
        `fnsh shell app.mjs -c 'echo $$ >pids; pid >>pids; hang' & until_true '[ $(wc -l <pids) = 2 ]'; kill -${signal} $!; wait $!; echo $?; until_true '[ -z "$(ls "$TMPDIR")" -a $(living pids) = 0 ]'`,
        `${status}`,
      ]),
      [
        "a module as its own executable, with its own copy",
        `mkdir node_modules; ln -s ${ROOT} node_modules/fnsh
       echo 'import { defineApp } from "fnsh/app"; class Count { n = 0 }
         const app = defineApp({ name: "own", state: () => new Count(), copy: (c) => Object.assign(new Count(), c), commands: { up: { summary: "", run: ({ state, print }) => print(++state.n) } } });
         export default app; await app.main();' >own.mjs
       node own.mjs -c 'up; experiment -c up; up; exit 3'; echo $?; fnsh shell own.mjs -c up`,
        "1\n2\n2\n3\n1",
      ],
      [
        "modules that cannot be served",
        `echo 'export default 1' >a.mjs; echo '(' >b.mjs; for m in a.mjs b.mjs c.mjs; do fnsh shell $m -c : 2>&1 | cut -c1-26; done; ls "$TMPDIR"`,
        'fnsh: "a.mjs" must have de\nfnsh: cannot load "b.mjs":\nfnsh: cannot find the appl',
      ],
      [
        "a program behind pipes",
        `echo 'while read -r line <"$COMMANDS"; do case $line in big) seq 2000000;; quit) exit;; *) echo "$line";; esac >"$RESPONSES"; done' >prog.sh
       fnsh shell --pipes 'sh prog.sh' --commands big,hi,quit -c 'big | { read -r _; hi "a b"; wc -l; }; big | head -1; for i in 1 2 3 4; do prog hi $i & done | sort | xargs; quit; sleep 60' 2>err; grep -c 'has ended' err`,
        "hi 'a b'\n1999999\n1\nhi 1 hi 2 hi 3 hi 4\n1",
      ],
      [
        "an answer behind pipes may be empty, or late",
        `echo 'while read -r line <"$COMMANDS"; do sleep 0.1; case $line in late) echo here;; esac >"$RESPONSES"; done' >prog.sh
       fnsh shell --pipes 'sh prog.sh' --commands none,late -c 'none; echo $?; late; none; late'`,
        "0\nhere\nhere",
      ],
      [
        "a program that ends without an answer ends the session",
        `fnsh shell --pipes 'read -r line <"$COMMANDS"' --commands ask -c 'ask; sleep 60' 2>&1 | grep -q 'has ended' && echo told`,
        "told",
      ],
    ],
    { before, env: { ...system, SHELL: "/bin/sh" } },
  );
}
