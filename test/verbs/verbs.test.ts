import { describe } from "vitest";
import { scripts } from "../support/index.js";

describe.each(["1", "0"])("verbs with FNSH_NATIVE=%s", (native) => {
  scripts(
    [
      [
        "map",
        `fnsh map '<$1>' a ''; fnsh mapf 'printf "%s\\n\\n"' b; fnsh mapa '\${#1} * $(echo 2)' abc`,
        "<a>\n<>\nb\n6",
      ],
      [
        "a failed command's answer is kept, and no answer prints nothing",
        `echo x >f; fnsh mapf 'grep -c y' f; fnsh mapf false a; echo $?`,
        "0\n1",
      ],
      ["filter", `fnsh filter '[ $1 = a ]' a b a; fnsh filterf -v 'test a =' a b; echo $?`, "a\na\nb\n0"],
      ["what a predicate prints is no result", `fnsh filter '|_| echo noise' a 2>err; cat err`, "a\nnoise"],
      [
        "a failed item is in neither half",
        `fnsh filtera -v '$1 > 1' 1 x 2 2>&1; echo $?`,
        '1\nfnsh: item 2: not a number: "x"\n1',
      ],
      [
        "folds",
        `for v in fold scan foldr; do fnsh $v 'echo $1$2' z a b; fnsh \${v}f 'printf %s-%s' z a; fnsh \${v}a '$1 - $2' 10 1 2; done | xargs`,
        "zab z-a 7 za zab z-a 9 7 abz a-z 9",
      ],
      [
        "a fold goes on after a step that only the shell can take",
        `fnsh scan 'echo $(($1 * $2))' 1 4000000000 4000000 0 5 | xargs; fnsh foldr 'echo "$FNSH_INDEX$1$2"' z a b`,
        "4000000000 16000000000000000 0 0\n1a2bz",
      ],
      [
        "a fold over items with several parameters",
        `for v in fold foldr; do printf 'a b c\\nd\\ne f\\n' | fnsh $v --fields ' ' 'echo "($*)"' z; done`,
        "(((z a b c) d) e f)\n(a b c (d (e f z)))",
      ],
      [
        "a scan whose steps outgrow one batch of results",
        `seq 500 | fnsh scan 'echo $1$2' '' >got; seq 500 | awk '{ all = all $0; print all }' | cmp - got; echo $?`,
        "0",
      ],
      [
        "kept neighbours get their own terminators",
        `printf 'a\\nb\\r\\nc\\nx\\nd\\ne' | fnsh filter '[ $1 != x ]' | tr '\\n\\r' ,R`,
        "a,b,c,d,e,",
      ],
      [
        "the first fault of an expression is the one told",
        `for e in '1 / ($1 - 1)' '1 / 0 + $1' '0 && $1'; do fnsh mapa "$e" x 2>&1; done | grep -o 'not a number\\|zero\\|^0'`,
        "not a number\nzero\n0",
      ],
      [
        "a fold over nothing",
        `fnsh fold 'echo x' z --; fnsh folda '$1 + $2' 0 </dev/null; fnsh scan 'echo x' z --`,
        "z\n0",
      ],
      [
        "a failed step stops the fold",
        `fnsh scan '[ $2 != b ] || exit 4; echo $1$2' z a b c; echo $?; fnsh folda '$1 + $2' 0 1 x 2 2>/dev/null; echo $?`,
        "za\n4\n1",
      ],
      [
        "a fold with computed operands",
        `fnsh scana '$1 + \${#2}' 0 ab cde; seq 5000 | fnsh foldra '$1 - $2' 0`,
        "2\n5\n-2500",
      ],
      ["first", `fnsh first '[ $1 -gt 1 ]' 1 2 3; fnsh firstf false a; echo $?`, "2\n1"],
      [
        "any and all",
        `for v in any all; do for l in '' 0 1 '0 1'; do fnsh $v '[ $1 = 1 ]' -- $l; echo $?; done; done | xargs`,
        "1 1 0 0 0 1 0 1",
      ],
      [
        "no item runs after the answer",
        `for v in first any all takewhile dropwhile; do rm -f ran; seq 500 | fnsh $v "echo >>ran; [ \\$1 $([[ $v = @(first|any) ]] || echo '!')= 300 ]" >/dev/null; wc -l <ran; done | uniq`,
        "300",
      ],
      [
        "takewhile and dropwhile",
        `seq 100000 | fnsh takewhile '[ $1 != 3 ]'; seq 100000 | fnsh dropwhile -j2 '[ $1 != 30000 ]' | cmp - <(seq 30000 100000) && echo same`,
        "1\n2\nsame",
      ],
      [
        "sortby is stable both ways",
        `fnsh sortby '$1:e' b.2 é.é a.2 c.10 d.Z | xargs; fnsh sortby -r '$1:e' b.2 a.2 c.3 | xargs`,
        "c.10 b.2 a.2 d.Z é.é\nc.3 b.2 a.2",
      ],
      [
        "sortbya is exact",
        `fnsh sortbya '$1' 9007199254740993 9007199254740992 1.00000000000002 1.00000000000001 -5 | xargs`,
        "-5 1.00000000000001 1.00000000000002 9007199254740992 9007199254740993",
      ],
      ["uniqby and countby", `fnsh uniqbya '$1 % 2' 1 3 2 4; fnsh countbyf dirname a/x b/y a/z`, "1\n2\n2\ta\n1\tb"],
      [
        "items in doubt keep their place",
        `fnsh each --shell dash 'echo $1' a 'b\\tc' 'd\\te' f 'g\\th' | tr '\\t\\n' '_ '`,
        "a b_c d_e f g_h",
      ],
      ["the status is the last failure in input order", `fnsh each -j3 'sleep 0.$1; exit $1' 3 1 0; echo $?`, "1"],
      [
        "results are printed before an input error",
        `printf 'a\\nb\\0c\\n' | fnsh map '$1' 2>err; echo $?; grep -c -- -0 err`,
        "a\n1\n1",
      ],
      [
        "results come while the input is open",
        `mkfifo in; exec 3<>in; fnsh map '<$1>' <in >out 3>&- & echo a >&3; until_true '[ -s out ]'; cat out; exec 3>&-; wait`,
        "<a>",
      ],
    ],
    { programs: ["dash"], env: { FNSH_NATIVE: native } },
  );
});
