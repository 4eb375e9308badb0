import { describe } from "vitest";
import { scripts } from "../../support/index.js";

const WORLD = `
typeset -A color; color[a]=red; key='b c'; color[$key]=blue; list=(x 'y z'); text='two
lines'
alias say='echo said
echo again'
shout() { echo "$1!"; }
leave() { echo left; exit 4; }
mkdir a 'b c'
`;

// [command, lambda, what it prints for the items a and "b c", then its status]
const BOTH_WAYS = [
  ["map", "$1:u.$FNSH_INDEX", "A.1\nB C.2\n0"],
  ["map", "${color[$1]} ${list[*]} ${#text}", "red x y z 9\nblue x y z 9\n0"],
  ["map", "${color[$(echo $1)]}", "red\nblue\n0"],
  ["each", `echo 'x[$(echo ran >&3)]' >key; (let "color[$(cat key; : $1)]++") 3>&1 2>/dev/null || :`, "0"],
  ["map", "$(shout $1)", "a!\nb c!\n0"],
  ["map", "${2?}", "1"],
  ["mapf", "shout", "a!\nb c!\n0"],
  ["mapf", "leave", "left\nleft\n4"],
  ["each", "say $1", "said\nagain a\nsaid\nagain b c\n0"],
  ["each", "cd $1 && echo ${PWD##*/}", "a\nb c\n0"],
  ["each", "set -e; false; echo no", "1"],
  ["each", "leave; echo no", "left\nleft\n4"],
  ["each", "echo $((1 / 0)); echo no", "1"],
  ["each", "echo $(($1))", "1"],
  ["each", "return $FNSH_INDEX", "2"],
  ["each", '|name| map "$name-\\$1:r" x.y', "a-x\nb c-x\n0"],
  ["each", "printf '%s\\n' 1 2 | mapa '$1 * ${#text}'", "9\n18\n9\n18\n0"],
  ["each", "f=shout; $f $1", "a!\nb c!\n0"],
  ["eachf", "shout", "a!\nb c!\n0"],
  ["filter", "echo noise; [[ $1 == *c ]]", "b c\n0"],
  ["filter", "(($1))", "1"],
  ["filterf", "no-such-command", "127"],
];

const quoted = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

describe.each(["bash", "zsh"])("init in %s", (shell) => {
  const init = `${shell === "bash" ? "shopt -s expand_aliases" : ""}\neval "$(fnsh init ${shell})"\n`;
  const odd = shell === "zsh" ? "setopt shwordsplit ksharrays extendedglob rcquotes" : "set -f; shopt -s nullglob";

  for (const [way, option] of [
    ["in the shell", ""],
    ["in workers", "-j2"],
  ]) {
    describe(way, () => {
      const rows = BOTH_WAYS.map(([command, lambda, output]) => [
        `${command} ${lambda}`,
        // Shells give an aborted expansion different statuses.
        `${command} ${option} ${quoted(lambda)} a 'b c'; s=$?; [ $s != 127 ] || [ ${command} != map ] || s=1; echo $s; [ -d a ]`,
        output,
      ]);
      scripts(rows, { shell, before: init + WORLD });
    });
  }

  scripts(
    [
      [
        "assignments persist, beside cd and exit too",
        `mkdir d; n=0; each 'n=$((n + $1))' 1 2; each 'cd d; n=$((n + 1)); l+=($1); exit 3' a 'b c'; echo $? $n "\${l[@]}"; ls; each -j1 'n=9' a; echo $n`,
        "3 5 a b c\nd\n5",
      ],
      ...[
        ["nounset", "set -u", ": $missing"],
        ["nounset beside a program", "set -u", "env true; : $missing"],
        ["a read-only variable", "readonly fixed=1", "fixed=2"],
        ["a pattern with no match", "shopt -s failglob", ": none*"],
        ["a division by zero", ":", ": $((1 / 0))"],
        ["errexit", "set -e", "return 1"],
        ["an ERR trap", "set -E; trap exit ERR", "return 1"],
      ].flatMap(([name, setting, fault]) => {
        const run = `n=0; each 'n=$((n + 1)); if [ $1 = b ]; then ${fault}; fi; echo $1' a b c || echo failed $n`;
        return [
          [`${name} fails only the item`, `${setting}\n${run}`, "a\nc\nfailed 3"],
          [`${name} fails only the item in a subshell`, `${setting}\n(${run})`, "a\nc\nfailed 3"],
        ] as const;
      }),
      [
        "eval beside exported locals prints no error",
        `f() { local -x v=1; local -xi i=1; each 'eval "v=\\$1 i=3"' 2; echo $v $i; each -j2 'eval echo $v $i' a; }; f 2>&1`,
        "2 3\n2 3",
      ],
      [
        "a required value fails only the item",
        `each '[ $1 = b ] || : \${missing:?}; echo $1' a b || echo failed`,
        "b\nfailed",
      ],
      ["an integer variable in an a form", "typeset -i factor=3; mapa '$1 * factor' 2", "6"],
      [
        "so do those of eval and read",
        `each 'eval "v=\\$1"' 'a  b'; each 'read -r w' x <<<in; echo "$v" $w`,
        "a  b in",
      ],
      [
        "only the first use starts Node",
        `mkdir bin; printf '#!/bin/sh\\necho >>starts; exec %s "$@"' "$(sh -c 'command -v fnsh')" >bin/fnsh; chmod +x bin/fnsh; PATH=$PWD/bin:$PATH
         f() { :; }; for i in 1 2 3; do map '$1:r' a.b; eachf f a; done >/dev/null; wc -l <starts`,
        "2",
      ],
      [
        "a redefined function is seen anew",
        `f() { echo one; }; eachf f a; eachf -j2 f a; f() { echo two; exit 5; }; eachf f a; eachf -j2 f a; echo $?`,
        "one\none\ntwo\ntwo\n5",
      ],
      [
        "more lambdas than it remembers",
        `__fnsh_entries=199; for i in 1 2 3 1; do map "$i\\$1" a; done | xargs`,
        "1a 2a 3a 1a",
      ],
      [
        "a list and a world larger than a command line",
        `big=($(seq 200000)); mapa '$1' "\${big[@]}"  | wc -l; map -j2 '\${#big[@]}' a`,
        "200000\n200000",
      ],
      [
        "nothing of the world is on a command line or in the environment",
        `hidden=sesame; each -j2 'ps -o args= -p $$,$PPID; env; : $hidden' item | grep -c -e sesame -e item`,
        "0",
      ],
      ["locals and arithmetic", `f() { local factor=3; mapa '$1 * factor' 2; map -j2 '$((factor))' a; }; f`, "6\n3"],
      [
        "bytes",
        `x=$'\\376'; each -j2 'printf %s "$x" $1; env true' $'\\375' | hex; map '$1' $'\\374' | hex`,
        "fefd\nfc0a",
      ],
      [
        "another shell sees scalars and functions",
        `x=1; f() { echo "$x$1"; }; each --shell dash 'f $1; env true' a`,
        "1a",
      ],
      [
        "--into",
        `f() { local out; filtera --into out '$1 > 1' 1 2 x 3; echo $? "\${out[@]}"; }; f 2>/dev/null; map -j 2 --into=out '$1' --; echo \${#out[@]}; map '$1' --into; fnsh split --into out "'' 'a b' \\$(x)"; printf '<%s>' "\${out[@]}"`,
        "1 2 3\n0\n--into\n<><a b><$(x)>",
      ],
      [
        "--into with --explain or a bad name runs nothing",
        `map --into out --explain '$(touch ran)' a >/dev/null; map --into 'a;touch ran' '$1' a 2>/dev/null; echo $?; ls`,
        "2",
      ],
      [
        "closure",
        `l=(a b); n=1; closure f '|tag path| echo $tag $path:r "\${l[*]}" $((n + 1))' '<'; l=(); n=5; f 'x y.c'; eachf -j2 f z.c; echo $n`,
        "< x y a b 2\n< z a b 2\n5",
      ],
      [
        "functions",
        `printf '\\n\\njob_a() { :; }\\n' >lib; . ./lib; job_b() { :; }; fnsh functions 'job_*'; fnsh functions -l job_a; fnsh functions | grep -c __fnsh`,
        "job_a\njob_b\njob_a\t./lib:3\n0",
      ],
      [
        "TEST",
        `TEST printf '%s\\n' "it's" ''; TEST false; echo $?`,
        "TEST: 'printf' '%s\\n' 'it'\\''s' ''\nit's\n\nTEST: 'false'\n1",
      ],
      [
        "trace, rewrite and replay run functions",
        `f() { n=$#; echo "$1"; return 3; }; fnsh trace f 'a b' 2>&1; echo $? $n; fnsh rewrite --before-each -x f a; echo $n; fnsh quote f c >saved; fnsh replay saved; fnsh trace --log log f d 2>/dev/null; grep -o '"status.*' log`,
        `f 'a b'\na b\n3 1\n-x\n2\nc\nd\n"status":3,"stdout":["d"],"stderr":[]}`,
      ],
      [
        "$! is kept, and killing a background run ends it",
        `each -j2 'echo $$ >pids; sleep 60' a & pid=$!; mapa 1 1; until_true '[ -s pids ]'; kill $!; until_true '[ $(living pids) = 0 ]'; echo $((pid - $!))`,
        "1\n0",
      ],
      [
        "an endless sieve ends with its reader",
        `numbers() { local n=2; while echo $n; do n=$((n + 1)); done; }; sieve() { local p; read -r p && echo $p && filtera '$1 % p' | sieve; }
         numbers | sieve | head -8 | xargs`,
        "2 3 5 7 11 13 17 19",
      ],
    ],
    { shell, before: init, programs: ["dash"] },
  );

  scripts(
    [
      [
        "names that exist stay",
        `map() { echo mine; }; alias each=echo\n${init}${init}map; each x; typeset -f each; filtera 1 a`,
        "mine\nx\na",
      ],
      [
        "it leaks nothing",
        `state() { set +o; alias; ${shell === "bash" ? "shopt; compgen -v" : "print -l ${(ko)parameters}"}; }; shopt -s expand_aliases 2>/dev/null; state >a; state >a\n${init}map '$1:r' x >/dev/null; each -j2 : x; state >b; diff a b | grep '^[<>]' | grep -v -e __fnsh_ -e BASH_`,
        "",
      ],
      [
        "strict and odd options",
        `set -eu; IFS=:1; ${odd}; alias local=false printf=false\n${init}unalias local printf; v='a b'; map '$1:r $v' 'c d.e'; each -j2 'echo $1:t "$v"' x/y; filter '[ $1 = 1 ]' 2 1; each false a || echo "$?"; map --into o '$1' p; echo "\${o[@]}"; TEST :; case $- in *e*) echo strict; esac`,
        "c d a b\ny a b\n1\n1\np\nTEST: ':'\nstrict",
      ],
      [
        "a script that comes on stdin",
        `printf '%s\\n' 'eval "$(fnsh init ${shell})"' 'map x 1' 'echo next' | ${shell}`,
        "x\nnext",
      ],
      [
        "it works when fnsh is not on the PATH",
        `${init}mkdir bin; ln -s "$(command -v node)" bin; PATH=$PWD/bin; mapa '$1 + 1' 1`,
        "2",
      ],
      [
        "a function that a worker runs can call a verb, with nounset on",
        `${init}set -u; inner() { map '$1!' "$1"; mapa '$1 + 1' "$1"; }; eachf -j2 inner 1 2`,
        "1!\n2\n2!\n3",
      ],
      [
        "a worker finds fnsh when it is not on the PATH",
        `${init}mkdir bin; ln -s /bin/* bin; ln -sf "$(command -v node)" bin; rm -f bin/fnsh; PATH=$PWD/bin
        each -j2 'mapa "\\$1 + 1" $1' 1 2`,
        "2\n3",
      ],
    ],
    { shell },
  );
});

scripts([
  [
    "the features of init say that they need it",
    `fnsh map --into a x 2>&1 | grep -c 'fnsh init'; fnsh closure f x 2>&1 | grep -c 'fnsh init'; fnsh functions 2>&1 | grep -c 'fnsh init'`,
    "1\n1\n1",
  ],
]);
