import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { parseLambda } from "../../src/lambda/parse.js";
import { needs, runFnsh, runScript } from "../support/index.js";

test.each([
  ["echo \"$1 file(s)\" '<->' \\(a\\) # t(x)", "exact"],
  ["cat <<E\n$1 a(b) <1-9>\nE", "exact"],
  ["[[ $1 =~ ^(a|b) ]] && echo $((2*(n))) ${2:-a(b)}", "exact"],
  ["ls $1/*.c(.) f(1|2)", "masked"],
  ["ls f<1-9>.txt", "masked"],
  ["echo ${(q)1}", "masked"],
  ["echo a >! $1", "masked"],
  ["[[ $1 == (a|b) ]]", "masked"],
  ['echo "$(ls $1(.))"', "masked"],
  ["for x (a b) echo $x", "words"],
  [`ls ${"a(.) ".repeat(5000)}`, "words"],
])("how exact the tree is, %#", (source, exactness) => {
  expect(parseLambda(source, "code", { zshAccepts: () => true })).toMatchObject({ exactness });
});

const ROUTES = [
  'for item in $items; do zsh -fc "$code" lambda "$item"; done',
  'command fnsh each --shell zsh "$code" $items',
  'command fnsh each --shell zsh --dry-run "$code" $items | zsh -f',
  'each "$code" $items',
  'print -l $items | each "$code"',
];

needs("zsh").test.each([
  'echo "$1 file(s)" "<->" ${2:-"a(b)"} "${2:-a(b)}"',
  "[[ $1 != *.(jpg|png) ]] && echo $1; [[ $1 == <1-9> ]] && echo digit; :",
  "case $1 in *.(jpg|png)) echo image;; *) echo ${1%.(txt|c)};; esac",
  "[[ $1 =~ ^(a|f)(.) ]] && echo $match[2]",
  "/bin/echo $1 f<1-2>.txt",
  "echo ${(U)1}",
  "echo ${(s:.:)1} ${${1%g}#a} ${=1}",
  "echo $1 >! out; cat out",
  "setopt extendedglob; for x (1) printf '<%s>\\n' (#i)F1.txt $1:r",
  'echo $1:A $1:r:A "$1:u:q" "$1:r[1]" "<$10>"',
  "f() { echo $(($1 + 1)) }; f 3; echo $1",
  "function f { echo $(($1 * 2)) }; g() echo $(($1 + 1)); f 4; g 5; () { echo $(($1)) $2 } 6 $1",
  'if true; then for x (1) cat <<E | cat\nit\'s "$1" $1:r a(b)\nE\nfi; echo $1',
])("every route reads %s as zsh does", async (code) => {
  const script = `touch f1.txt f2.txt f3.txt; items=(a.jpg f1.txt 5); eval "$(fnsh init zsh)"; ${ROUTES.join("; echo %%%; ")}`;
  const { stdout, stderr } = await runScript(`zsh -fc "$script"`, { env: { code, script } });
  const [expected, ...others] = stdout.split("%%%\n");
  expect(expected).not.toBe("");
  expect({ others, stderr }).toEqual({ others: others.map(() => expected), stderr: "" });
  expect(others).toHaveLength(ROUTES.length - 1);
});

needs("zsh").test.each([
  "f() { echo $(($1 + 1)) }; f $1",
  "() { echo $((path[$1])) } $1",
  "f() { : }; echo $(($1 + 1))",
])("%s evaluates no item", async (code) => {
  const { status, cwd } = await runFnsh(["each", "--shell", "zsh", code, "path[$(touch ran)]"]);
  expect({ status, files: readdirSync(cwd) }).toEqual({ status: 1, files: [] });
});

needs("zsh").test("after a function, $1 is the item again", async () => {
  const result = await runFnsh(["each", "--shell", "zsh", "f() { : }; echo $(($1 + 1))", "010", "word"]);
  expect(result).toMatchObject({ stdout: "11\n", stderr: 'fnsh: not a number: "word"\n' });
});

needs("zsh").test("a template has zsh's modifiers once", async () => {
  const result = await runFnsh(["map", "--shell", "zsh", "|a t| $1:A $a:r:A:t $1[2]", "/x/../b.c"]);
  expect(result.stdout).toBe("/b.c b /x/../b.c[2]\n");
});
