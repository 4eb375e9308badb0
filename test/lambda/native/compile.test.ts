import { describe, expect, test } from "vitest";
import { fromText } from "../../../src/base/bytes.js";
import { compile, kernelOf, runKernel, type Setting } from "./harness.js";

const DIALECTS = ["bash", "zsh", "dash", "ksh", "busybox", "sh"] as const;
const outcome = (lambda: string, item: string | string[], setting?: Setting) =>
  runKernel(kernelOf(lambda, setting), [item])[0];

describe("common lambdas are native and certain", () => {
  test.for<[string, string | string[], string]>([
    ["$1:r.class", "src/a b.scala", "src/a b.class"],
    ["$1:h/old/$1:t:r.bak", "día/日本.txt", "día/old/日本.bak"],
    ["$1:e:u", "a.tar.gz", "GZ"],
    ["$1:gs/a/o/", "bañana", "boñono"],
    ["$1:s/x/$2/", ["axb", "&*"], "a&*b"],
    ["${1%.*} ${1##*/}", "é/b.c", "é/b b.c"],
    ["${1#$2}", ["a*b", "a*"], "b"],
    ["${1#$2}", ["aab", "a*"], "aab"],
    ['cat < "$1" *', "a", 'cat < "a" *'],
    ["${2:-none} ${2-unset} $#", "a", "none unset 1"],
    ["<$@> <$*:r>", ["a.b", "", "c.d"], "<a.b  c.d> <a  c>"],
    ["<$1$*>", [], "<>"],
    ["$FNSH_INDEX:${#1}", "abc", "1:3"],
    ["|total n| $((total + n))", ["08", "010"], "18"],
    ["$((2-$1))", "-3", "5"],
    [
      "$(($1)) $(($2)) $(($3))",
      ["3000000007", "-9007198999999999", "2147483648"],
      "3000000007 -9007198999999999 2147483648",
    ],
    ["$(printf %03d $1)", "7", "007"],
  ])("the template %s", ([lambda, item, expected]) => {
    const bytes = typeof item === "string" ? fromText(item) : item;
    for (const dialect of DIALECTS) {
      expect(outcome(lambda, bytes, { form: "template", dialect })).toEqual({ text: fromText(expected), status: 0 });
    }
  });

  test("a list of any length needs no shell", () => {
    const names = Array.from({ length: 5000 }, (_, n) => `d/${n}.c`);
    expect(outcome("echo $# $@", names)?.text).toBe(`5000 ${names.join(" ")}\n`);
    expect(outcome("printf '%s\\n' $@:t:r", names)?.text).toBe(names.map((_, n) => `${n}\n`).join(""));
  });

  test.for<[string, string | string[], string, number]>([
    ["echo $1", "a  *", "a  *\n", 0],
    ['printf "<%s>" $1 ${1%.*} $@', "", "<><><>", 0],
    ["printf '%s\\n' $*", ["a b", "c"], "a b\nc\n", 0],
    ["printf '%-4s|%04d|%x' $1 $2 255", ["ab", "-7"], "ab  |-007|ff", 0],
    ["[[ $1 == *.[ch] ]]", fromText("é.c"), "", 0],
    ["[[ $1 == $2 ]]", ["ab", "a*"], "", 1],
    ["[[ $1 =~ ^[0-9]+$ ]]", "123", "", 0],
    ["[[ $1 -gt 8 ]]", "010", "", 0],
    ["(( $1 % 2 ))", "4", "", 1],
    ["[ -d $1 ]; echo $?", "/", "0\n", 0],
    ["case $1 in a*|b) echo ${1//a/o};; *) exit 3;; esac", "aha", "oho\n", 0],
    ["echo $1; exit $1", "4", "4\n", 4],
    ['x=$(echo ${1:1:2}); echo "$x"', "abcd", "bc\n", 0],
    ["twice $1", "21", "42\n", 0],
  ])("the code %s", ([lambda, item, text, status]) => {
    for (const dialect of ["bash", "zsh"] as const) {
      const functions = { twice: 'local n="$1"; echo $((n * 2))' };
      expect(outcome(lambda, item, { dialect, functions })).toEqual({ text, status });
    }
  });

  test("an f form is compiled for each number of parameters", () => {
    const kernel = kernelOf("printf '[%s]' x", { form: "command" });
    const texts = runKernel(kernel, [["a"], ["b", "c"], [], ["d"], Array(500).fill("x")]).map((each) => each?.text);
    expect(texts).toEqual(["[x][a]", "[x][b][c]", "[x]", "[x][d]", undefined]);
  });

  test("a function overrides a builtin", () => {
    expect(outcome("echo $1", "a", { functions: { echo: 'printf "<%s>" "$1"' } })?.text).toBe("<a>");
  });

  test("an assignment ends with its item", () => {
    const kernel = kernelOf('x=$x$1; echo "$x"', { variables: { x: ">" } });
    expect(runKernel(kernel, ["a", "b"]).map((each) => each?.text)).toEqual([">a\n", ">b\n"]);
  });
});

test.for<[string, string, Setting?]>([
  ["gzip $1", 'it runs "gzip"'],
  ["$1 x", 'it runs "$1"'],
  ["echo $1 >out", "it has a redirection"],
  ["echo $1 | cat", "it has a pipeline"],
  ["echo $1 &", "it runs a command in the background"],
  ["while :; do :; done", "it has a loop"],
  ["echo $1 | read x", "it has a pipeline"],
  ["read x", 'it runs "read"'],
  ["tr a b", 'it runs "tr"'],
  ["basename -a $1", 'it runs "basename"'],
  ["basename $1", 'it runs "basename"', { variables: { PATH: "/nowhere" } }],
  ["echo $1 | cut -f2,1", 'it runs "cut"'],
  ["x=$(echo $1 >&2)", "it has a redirection"],
  ["LC_ALL=C; echo $1", "it assigns LC_ALL"],
  ["printf %f $1", 'it uses "%f"', { variables: { LANG: "de_DE.UTF-8" } }],
  ["echo $1*", 'it uses "$1*"'],
  ["echo ~/$1", 'it uses "~/$1"'],
  ["echo {a,b}", 'it uses "{a,b}"'],
  ["echo $FNSH_SLOT", "it reads $FNSH_SLOT"],
  ["echo $PWD", "it reads $PWD", { variables: { PWD: "/" } }],
  ["echo $TMOUT", "it reads $TMOUT"],
  ["echo $list", "it reads $list", { scope: { variables: new Map([["list", { declaration: "list=(a)" }]]) } }],
  ["IFS=:; echo $1", "it assigns IFS"],
  ["path=$1", "it assigns path", { dialect: "zsh" }],
  ["echo $1", "IFS is set", { variables: { IFS: ":" } }],
  ["echo $1", 'the shell has "set -u"', { scope: { options: ["set -u"] } }],
  ["echo $1", 'it runs the alias "echo"', { scope: { aliases: new Map([["echo", "echo -e"]]) } }],
  ["f $1", '"f" calls itself', { functions: { f: "g", g: "f" } }],
  ["[[ -n $1 ]]", 'it uses "[["', { dialect: "dash" }],
  ["echo ${1/a/b}", 'it uses "${1/a/b}"', { dialect: "dash" }],
  ["echo ${1^^}", 'it uses "${1^^}"', { dialect: "zsh" }],
  ["echo $((1 2))", 'it uses "1 2"'],
  [":;".repeat(2000), "it is too long"],
])("%s is refused: %s", ([lambda, reason, setting]) => {
  expect(compile(lambda, setting)).toEqual({ reason });
});

test.for<[string, string, Setting?]>([
  ["echo $1", "-n"],
  ["echo $1", "a\\nb", { dialect: "dash" }],
  ["echo $(($1))", "a[$(touch ran)]"],
  ["echo $(($1))", "1.5"],
  ["echo $(($1))", ""],
  ["echo $((0 && $1))", "x"],
  ["echo $((1 / $1))", "0"],
  ["echo $(($1 * $1))", "4294967296"],
  ["echo ${#1}", fromText("é"), { variables: { LANG: "xx_XX.UTF-8" } }],
  ["echo ${#1}", fromText("é"), { variables: { LC_TIME: "xx_XX.UTF-8" } }],
  ["echo ${#1}", "\xc3"],
  ["echo ${#1}", "\xe0\x80\x80"],
  ["echo ${#1}", "\xed\xa0\x80"],
  ["echo $1:u", fromText("ß")],
  ["echo $1:l", fromText("İ")],
  ["echo $1:u", fromText("ა")],
  ["exit $1", "256"],
  ["basename $1", "-a"],
  ["dirname $1", "//a"],
  ["echo $1 | tr a-z A-Z", fromText("é")],
  ["printf %s $1 | cut -c1", "ab"],
  ["([ -f $1 ] || continue)", "/"],
  ["[ -e $1 ]", "/dev/stdin"],
  ["f $1", "a  b", { functions: { f: "echo $1" } }],
  ["f $1", "010", { functions: { f: "echo $(($1))" } }],
  ["echo $1", "a", { yields: "status" }],
])("%s is in doubt for %j", ([lambda, item, setting]) => {
  expect(outcome(lambda, item, setting)).toBeUndefined();
});

test("text and values stay out of the generated code", () => {
  const text = '"); throw new Error("ran';
  const result = compile(`${text}$1$value`, { form: "template", variables: { value: text } });
  expect(result).toHaveProperty("code", expect.not.stringContaining("ran"));
  expect("kernel" in result && runKernel(result.kernel, ["-"])[0]?.text).toBe(`${text}-${text}`);
});
