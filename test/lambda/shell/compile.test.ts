import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { LAMBDA_SHELLS, needs, runFnsh } from "../../support/index.js";

const WITH_ARRAYS = ["bash", "zsh", "ksh"];
const EVIL = "a[$(touch ran)]";
const SHOW = 'printf "<%s>"';

// [what it shows, verb, lambda, items, output, the shells that have this syntax]
const RESULTS: [string, string, string, string[], string, string[]?][] = [
  ["a parameter stays whole", "each", `${SHOW} $1 \${1%.c} $@ $*`, ["a  *.c"], "<a  *.c><a  *><a  *.c><a  *.c>"],
  ["an empty one stays", "each", `${SHOW} $1 $2 \${1#x}`, [""], "<><><>"],
  ["a named one stays whole", "each", `|path status| ${SHOW} $path $status; ls -d /`, ["a b"], "<a b><>/\n"],
  ["a modified list inside arithmetic", "each", "echo $((${1:-$@:r} + 1))", ["4"], "5\n"],
  ["a modified list inside a template's arithmetic", "map", "$((${2:-$@:r} + 1))", ["4.x"], "5\n"],
  ["a modified list inside arithmetic, after set", "each", "set -- 6.y; echo $((${2:-$@:r} + 1))", ["4.x"], "7\n"],
  ["single quotes hide it", "each", `${SHOW} '$1:r' \\$1`, ["a.b"], "<$1:r><$1>"],
  [
    "an inner function has its own",
    "each",
    `f() { ${SHOW} "$1:e"x; }; f "$1:r"`,
    ["a.b"],
    "<a:ex>",
    ["bash", "dash", "ksh"],
  ],
  ["nested quotes", "each", `${SHOW} "$(${SHOW} $1:r "$1:e")"`, ["a b.c"], "<<a b><c>>"],
  ["escaped backquotes", "each", `${SHOW} "\`printf %s \\$1:r\`"`, ["a  b.c"], "<a  b>"],
  [
    "a here-document",
    "each",
    "cat <<E\n$1:r \"$1\" $(echo $1:e)\nE\ncat <<'E'\n$1:r\nE",
    ["a  b.c"],
    'a  b "a  b.c" c\n$1:r\n',
  ],
  [
    "a pattern is literal",
    "each",
    'x=abc; case $x in $1) echo glob;; esac; echo "${x#$1}" ${x%$1}',
    ["*"],
    "abc abc\n",
  ],
  [
    "[[ ]] too",
    "each",
    "[[ abc == $1 ]] || echo literal; [[ abc =~ $1 ]] && echo regex",
    ["a.*"],
    "literal\nregex\n",
    WITH_ARRAYS,
  ],
  ["a replacement is literal", "each", "x=a-b; echo ${x/-/$1}", ["&"], "a&b\n", WITH_ARRAYS],
  ["quotes in a replacement", "each", `${SHOW} \${1/-/'x y'} \${1/-/\\_}`, ["a-b"], "<ax yb><a_b>", WITH_ARRAYS],
  [
    "quotes in a default",
    "each",
    `HOME=/h; ${SHOW} \${1:-'a b'} \${1:-~/x} \${1:-"c $HOME"} \${1:-\\}\\'}`,
    [""],
    "<a b></h/x><c /h><}'>",
  ],
  ["a redirection", "each", "echo x > $1:r.o; cat < 'a b.o'", ["a b.c"], "x\n"],
  ["$10 is $1 and 0", "each", "echo $10", ["a"], "a0\n", LAMBDA_SHELLS.filter((shell) => shell !== "zsh")],
  ["$10 is the tenth parameter", "each", `${SHOW} $10 $10:r \${1}0`, ["a"], "<><><a0>", ["zsh"]],
  ["chains", "map", "$1:t:r ${1:h:t:u} $1:e:u $1:l", ["/X/b/c.d.e"], "c.d B E /x/b/c.d.e\n"],
  ["case beyond ASCII", "map", "$1:u $1:l", ["éÀx"], "ÉÀX éàx\n"],
  [":s", "map", "$1:s/a/[&]/ $1:gs/a/\\// ${1:s/b/$1} $1:gs,*,x,:u", ["a*ba"], "[a]*ba /*b/ a*a*baa AXBA\n"],
  [
    "text after a modifier",
    "map",
    "$1:latest $1:r:root ${1}:r $1:s $1:gs",
    ["a.b"],
    "a.b:latest a:root a.b:r a.b:s a.b:gs\n",
  ],
  [
    "a modified list",
    "each",
    `set -- "$1" 'c d.e'; ${SHOW} $@:r "$*:e" "x$@:r"y`,
    ["a *.b"],
    "<a *><c d><b e><xa *><c dy>",
  ],
  ["a modifier after an assignment", "each", "|f| echo $f:r; f=x.y; false; echo $? $f:r", ["a.b"], "a\n1 x\n"],
  ["a template is text", "map", '\'$1\' "$1" \\$1 \\" > * `echo x` \\', ["a"], '\'a\' "a" $1 \\" > * x \\\n'],
  ["a template keeps final newlines", "map", "$1", ["a\n"], "a\n\n"],
  [
    "leading zeros are decimal",
    "each",
    "|n| echo $(($1 + n)) $((10#$1)) $((1$1))",
    ["010"],
    "20 10 1010\n",
    WITH_ARRAYS,
  ],
  ["a negative number", "each", "x=1; echo $((x-$1))", ["-3", " 08 "], "4\n-7\n"],
  [
    "arithmetic that is not reached",
    "each",
    "case $1 in x) echo text;; *) echo $(($1 * 2));; esac",
    ["x", "2"],
    "text\n4\n",
  ],
  ["a test that is not reached", "filter", "[[ $1 == [0-9] && $1 -gt 3 ]]", ["x", "2", "5"], "5\n", WITH_ARRAYS],
  ["a named parameter changed by arithmetic", "each", "|n| : $((n += 1)); echo $n", ["08"], "9\n"],
  ["an associative array", "each", "typeset -A m; m[$1]=x; echo ${m[$1]}", ["a b"], "x\n", WITH_ARRAYS],
  ["a counted loop", "each", "for ((i = 0; i < $1; i++)); do echo $i; done", ["02"], "0\n1\n", WITH_ARRAYS],
  [
    "a member of a mixed array",
    "each",
    "a=(x $1 $1 y); i=1; echo $((a[2] + a[i + 1] + a[i++] * 0))",
    ["4"],
    "8\n",
    ["bash"],
  ],
  ["a match's group", "each", "[[ $1 =~ ^v([0-9]+) ]] && echo $((BASH_REMATCH[1] + 1))", ["v8"], "9\n", ["bash"]],
  [
    "a branch in a pipeline",
    "each",
    "case $1 in x) echo text;; *) echo $(($1 * 2));; esac | cat",
    ["x", "2"],
    "text\n4\n",
  ],
  ["a branch in a substitution", "map", "$([ $1 = x ] && exit; echo $(($1 * 2)))", ["x", "2"], "\n4\n"],
  [
    "a branch on zsh's <->",
    "each",
    "if [[ $1 == <-> ]]; then echo $(($1 * 2)); else echo text; fi",
    ["x", "2"],
    "text\n4\n",
    ["zsh"],
  ],
  [
    "a branch in code that only zsh reads",
    "each",
    "if [[ $1 == x ]] { echo text } else { echo $(($1 * 2)) }",
    ["x", "2"],
    "text\n4\n",
    ["zsh"],
  ],
  ["a branch of an expression", "each", "echo $((${#1} > 1 ? 0 : $1)) $((${#1} > 1 || $1))", ["xy", "2"], "0 1\n2 1\n"],
  ["an operand that is not expanded", "each", "echo ${2:+$(($2 * 2))}${1:-$(($2))}", ["a"], "a\n"],
  [
    "digits after a base",
    "each",
    "x=$1; echo $((16#$1)) $((0x$x)) $((2 * 16#${1%f}$1))",
    ["1f"],
    "31 31 574\n",
    WITH_ARRAYS,
  ],
  [
    "a word's variable as a counter",
    "each",
    "for i in $1; do :; done; for ((i = 0; i < 2; i++)); do echo $i; done",
    ["x"],
    "0\n1\n",
    WITH_ARRAYS,
  ],
  ["PIPESTATUS", "each", "true | false; echo $? ${PIPESTATUS[@]} $(($1))", ["1"], "1 0 1 1\n", ["bash"]],
  ["pipestatus", "each", "true | false; echo $? $pipestatus $(($1))", ["1"], "1 0 1 1\n", ["zsh"]],
  ["the last word", "each", "true word; (($1)); echo $_ $(($1))", ["1"], "word 1\n", ["bash"]],
  ["a step in a test", "each", "[[ n++ -eq 0 ]] && echo fresh", ["1", "2"], "fresh\nfresh\n", WITH_ARRAYS],
  ["a step in zsh's subscript", "each", "list=(x y); echo $list[++i]", ["1", "2"], "x\nx\n", ["zsh"]],
  ["extglob for later lines", "each", "shopt -s extglob\ncase $1 in @(a|b)) echo yes;; esac", ["b"], "yes\n", ["bash"]],
  ["a long sum", "each", `echo $((${"$1+".repeat(20_000)}0))`, ["1"], "20000\n", ["bash"]],
  ["a comment at the end", "each", "echo $1 # why", ["a"], "a\n"],
  ["an empty lambda", "each", "", ["a"], ""],
  [
    "zsh's flags",
    "each",
    "echo ${(q)1} ${^*}.aux $1[1] ${${1}:t} $1:r:A:t",
    ["a b.c"],
    "a\\ b.c a b.c.aux a a b.c a b\n",
    ["zsh"],
  ],
  ["zsh's qualifiers", "each", "touch $1; mkdir d; echo *(.) a*.c(N) $1:r", ["a.c"], "a.c a.c a\n", ["zsh"]],
  [
    "zsh's short loops",
    "each",
    `for x (1 2) { ${SHOW} $1:r $2 $1:latest }`,
    ["a.c"],
    "<a><><a.c:latest>".repeat(2),
    ["zsh"],
  ],
  ["zsh's searches", "each", 'a=(x y); echo ${a[(i)$1]} "$a[(r)$1]"', ["y"], "2 y\n", ["zsh"]],
  ["a quoted bracket opens no subscript", "each", "echo '$a[' $1 \\$a\\[$1", ["y"], "$a[ y $a[y\n"],
  ["zsh's unbraced subscript", "each", "typeset -A m; m=(k v); echo $m[$1]", ["k"], "v\n", ["zsh"]],
];

// Each of these would have the shell evaluate the item.
const REFUSED: [string, string[]?][] = [
  ["echo $(( $1 + 1 ))"],
  ["|n| echo $(( n + 1 ))"],
  ['echo "$(( ${1%x} ))"'],
  ["echo $(( $1:r ))"],
  ["echo $(echo $(( $1 ))) | cat"],
  ["x=$1; y=$x; echo $((y))"],
  ["echo $(( $(printf %s $1) ))"],
  ["cat <<E\n$(($1))\nE"],
  ["for x; do echo $((x)); done"],
  ["(( $1 ))", WITH_ARRAYS],
  ["[[ $1 -gt 1 ]]", WITH_ARRAYS],
  ["|n| [[ 1 -eq n ]]", WITH_ARRAYS],
  ["echo ${a[$1]}", WITH_ARRAYS],
  ["a[$1]=x", WITH_ARRAYS],
  ["a=([$1]=x)", ["bash"]],
  ["echo $(( a[$1] ))", WITH_ARRAYS],
  ["echo ${HOME:$1:1}", WITH_ARRAYS],
  ["let x=$1", WITH_ARRAYS],
  ["let 'x=$1'", ["bash"]],
  ["typeset -i x=$1", WITH_ARRAYS],
  ["typeset -i x; x=$1", WITH_ARRAYS],
  ["for ((i = $1; i < 0; i++)); do :; done", WITH_ARRAYS],
  ["[[ -v $1 ]]", WITH_ARRAYS],
  ["echo $[$1]", ["bash", "zsh"]],
  ["echo ${!1}", ["bash"]],
  ["printf -v $1 x", ["bash"]],
  ["printf '%s %d' x $1", ["zsh", "ksh"]],
  ["exit $1", ["zsh", "ksh"]],
  ["[ $1 -gt 1 ]", ["ksh"]],
  ["echo $a[$1]", ["zsh"]],
  ["echo ${a[($1)]}", ["bash", "zsh"]],
  ["echo ${a[(w)$1]}", ["zsh"]],
  ["echo ${a[(r)1,$1]}", ["zsh"]],
  ['echo "$a[(1) + $1]"', ["zsh"]],
  ['echo "$a[a[1]+$1]"', ["zsh"]],
  ["x=$1; ((x)) | ((y = $1))", WITH_ARRAYS],
  ["echo $#a[$1]", ["zsh"]],
  ["|n| echo $a[n]", ["zsh"]],
  ["echo $a[$(echo $1)]", ["zsh"]],
  ["a=([$(echo $1)]=x)", ["bash", "zsh"]],
  ["|n| a=([n]=x)", ["bash", "zsh"]],
  ["for x (1) { (( $1 )) }", ["zsh"]],
];

const NOT_A_NUMBER = [
  "a=$1 b=$((a / 2)); echo $b",
  "if true; then echo $(($1)); fi | cat; echo went on",
  "x=$(true; echo $(($1))); echo went on",
  "echo $((1 ? $1 : 0))",
  "echo $((0x$1))",
];

for (const shell of LAMBDA_SHELLS) {
  const run = (verb: string, lambda: string, items: string[]) =>
    runFnsh([verb, "--shell", shell, lambda, ...items], { env: { FNSH_NATIVE: "0", FNSH_HINTS: "0" } });

  needs(shell).describe(shell, () => {
    for (const [name, verb, lambda, items, stdout] of RESULTS.filter((row) => row[5]?.includes(shell) ?? true)) {
      needs(shell).test(name, async () => {
        expect(await run(verb, lambda, items)).toMatchObject({ stdout, stderr: "", status: 0 });
      });
    }

    for (const [lambda] of REFUSED.filter((row) => row[1]?.includes(shell) ?? true)) {
      needs(shell).test(`guards ${lambda}`, async () => {
        const { stderr, status, cwd } = await run("each", lambda.replace(/^(\|n\| )?/, "$1a=1; "), [EVIL]);
        expect(existsSync(join(cwd, "ran"))).toBe(false);
        expect(stderr).toMatch(
          /^fnsh: (not a number: "a\[\$\(touch ran\)\]"$|item 1 .* could run a command by way of |not a variable name)/m,
        );
        expect(status).not.toBe(0);
      });
    }

    for (const lambda of NOT_A_NUMBER) {
      needs(shell).test(`a word fails ${lambda}`, async () => {
        expect(await run("each", lambda, ["word"])).toMatchObject({
          stdout: "",
          stderr: 'fnsh: not a number: "word"\n',
          status: 1,
        });
      });
    }

    needs(shell).test("a failed guard is a failure and not a no", async () => {
      const result = await runFnsh(["filter", "-v", "--shell", shell, "[ $(($1)) = 1 ]", "1", "x", "2"]);
      expect(result).toMatchObject({ stdout: "2\n", stderr: 'fnsh: not a number: "x"\n', status: 1 });
    });
  });
}
