import { expect, test } from "vitest";
import { parseLambda } from "../../../src/lambda/parse.js";
import { findHazard } from "../../../src/lambda/proof/find.js";
import { areHazardous, hazardTest, isHazardous } from "../../../src/lambda/proof/shape.js";
import { scopeFromEnvironment } from "../../../src/lambda/scope.js";
import { compileShellText } from "../../../src/lambda/shell/compile.js";
import { needs, runScript, scripts } from "../../support/index.js";

const FUNCTIONS = { show: '() { printf "<%s>\\n" "$1"; }', double: "() { echo $(($1 * 2)); }" };
const IN_SUBSCRIPT = { needsBracket: true, takesWords: false };

function hazardOf(source: string, dialect = "bash") {
  const exported = Object.entries(FUNCTIONS).map(([name, text]) => [`BASH_FUNC_${name}%%`, text]);
  const scope = scopeFromEnvironment(dialect, new Map(exported));
  const lambda = parseLambda(source, "code", dialect === "zsh" ? { zshAccepts: () => true } : {});
  return findHazard(lambda, compileShellText(lambda, scope, false).plainBody, scope, true);
}

test.each([
  "cp $1 backup/$1:t",
  "show $1; echo $((FNSH_INDEX + 1))",
  "n=5; echo $1 $((n + ${#1}))",
  "for ((i = 0; i < 3; i++)); do echo $1 $i; done",
  "echo ${1:0:3} ${1//a/b} $(basename $1)",
  "double 4; echo $1",
  "echo $(($1 + 1)); [[ $1 -gt 1 ]]",
  "[ -f $1 ] && test -s $@ && [ $1 = x ]",
  'read -r first rest <<<$1; echo "$first"',
  "local name=$1; export name; unset name",
  "typeset -A seen; seen[$1]=1; echo ${seen[$1]}",
  "printf '%s: %d\\n' $1 3",
  "cd $1:h && ls; code=$?; exit $code",
  "eval $1",
  '"$dir/tool" $1; $HOME/bin/tool $1; ~/tool $1',
  "n=$(echo $1 | wc -w); if ((n > 2)); then echo $((n + 1)); fi; [[ $n -gt 1 ]]",
  "wc -c $1 >& $1.log; echo >& $1",
  "n=$(wc -c <$1); [ $n -gt $(echo $1 | wc -w) ]; for ((i = 0; i < n; i++)); do :; done",
  "start=$(date +%s); printf '%d %s' $FNSH_INDEX $1 $(($(date +%s) - start))",
  `printf %d "'$1"`,
])("nothing evaluates the item in %s", (source) => {
  for (const dialect of ["bash", "zsh"]) expect(hazardOf(source, dialect), dialect).toBeUndefined();
});

test.each(["echo ${(q)1} ${${1}:t} $1[1] *(.)", "print -r -- $1"])("nor, in zsh, in %s", (source) => {
  expect(hazardOf(source, "zsh")).toBeUndefined();
});

test.each([
  ["double $1", '"$(($1 * 2))" in the function double'],
  ["x=$1; y=x; echo $((y))", '"$((y))"'],
  ["x=1; for ((; x > 0; )); do x=$1; done", "the head of a for loop"],
  ["[ $(wc -c $1) -gt 1 ]", "the builtin ["],
  ["[ $(echo $1 || wc -c) -gt 1 ]", "the builtin ["],
  ["wc() { cat; }; [ $(echo $1 | wc -c) -gt 1 ]", "the builtin ["],
  ["x=1; x=$1 let x", "the builtin let"],
  ["$dir/tool $1", "a command whose name is computed"],
  ["typeset -i n; read n <<<$1", "the numeric variable n"],
  ["x=$1; [ $x ]", "the builtin ["],
  ["f() { declare -A m; }; f; m[$1]=1", "a subscript of m"],
  ["false && declare -A m; m[$1]=1", "a subscript of m"],
  ["declare -A m; unset m; m[$1]=1", "a subscript of m"],
  ["$run $1", "a command whose name is computed"],
  ["print $1", "the builtin print", "zsh"],
  ["for x (1) echo $1", "syntax that only zsh has", "zsh"],
])("%s has no proof: %s", (source, construct, dialect) => {
  expect(hazardOf(source, dialect)).toEqual({ construct, ...IN_SUBSCRIPT });
});

test.each(['f() { let "a[$1]++"; }; f $1', 'x="a[$1]"; y=x; echo $((y))', 'typeset -a x="$1"'])(
  "%s needs no bracket from the item",
  (source) => {
    expect(hazardOf(source)?.needsBracket).toBe(false);
  },
);

test("parameters are also judged side by side", () => {
  expect(
    [
      ["a[", "$(x)]"],
      ["$(x)]", "a["],
      ["a[$", "(x)]"],
      ["a[1]", "b"],
    ].map((one) => areHazardous(one, IN_SUBSCRIPT)),
  ).toEqual([true, true, true, false]);
});

for (const shell of ["bash", "zsh"]) {
  needs(shell).test(`${shell}'s pattern agrees with ours`, async () => {
    const texts = [
      "a[$(",
      "[${",
      "[$[",
      "[<(",
      "[>(",
      "[`",
      "[$\\(",
      "$(x)",
      "`[",
      "[$5 (x)",
      "[<{",
      "a",
      "[$,(",
      "[<,(",
    ];
    const script = `for text; do set -- "$text"; if ${hazardTest(IN_SUBSCRIPT)}; then echo true; else echo false; fi; done`;
    const { stdout } = await runScript(script, { shell, args: texts });
    expect(stdout.trimEnd().split("\n")).toEqual(texts.map((text) => String(isHazardous(text, IN_SUBSCRIPT))));
  });
}

const SET_UP = `double() { echo $(($1 * 2)); }; export -f double; hostile='a[$(touch marker)]'`;
const REFUSAL = 'it could run a command by way of "$(($1 * 2))" in the function double; --trusted lets it through';

scripts(
  [
    [
      "only that item fails, in its place, and is not tried again",
      `{ seq 300; echo "$hostile"; echo 7; } | fnsh eachf -j2 --retries 1 double 2>&1 | tail -3; ls`,
      `600\nfnsh: item 301 ("a[$(touch marker)]"): ${REFUSAL}\n14`,
    ],
    [
      "it is found inside a batch",
      `{ seq 3000; echo "$hostile"; seq 9; } | FNSH_NATIVE=0 fnsh mapf double | wc -l; ls`,
      "3009",
    ],
    ["--trusted lets it through", 'fnsh eachf --trusted double "$hostile"; ls', "0\nmarker"],
    ["a predicate fails, and does not say no", 'fnsh filterf -v double "$hostile"; echo $?; ls', "1"],
    ["an operand of an a form", `fnsh mapa '$(double $1)' "$hostile" 2; ls`, "4"],
    ["an accumulator", `fnsh fold 'double $1' "$hostile" 1; ls`, ""],
    ["a line of a block", `echo "$hostile" | fnsh each --pipe 'read -r line; double "$line"'; ls`, ""],
    ["behind a launcher", 'fnsh eachf --via env double "$hostile" 2; ls', "4"],
    ["a closure", `eval "$(fnsh init bash)"; closure twice 'double $1'; twice "$hostile"; twice 2; ls`, "4"],
    [
      "a lambda that the shell remembers, after a variable has become a number",
      `eval "$(fnsh init bash)"; each 'total=$1' 1; declare -i total; each 'total=$1' "$hostile"; echo $? $total; ls`,
      "1 1",
    ],
  ],
  { before: SET_UP },
);
