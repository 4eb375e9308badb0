import { expect, test } from "vitest";
import { checkComparisons } from "../../src/jobs/hints/hinter.js";
import { parseLambda } from "../../src/lambda/parse.js";
import { scopeFromEnvironment } from "../../src/lambda/scope.js";
import { needs, runScript } from "../support/index.js";

function check(verb, source, dialect = "bash") {
  const lambda = parseLambda(source, verb === "map" ? "template" : "code", {
    zshAccepts: dialect === "zsh" ? () => true : undefined,
  });
  const variables = new Map(Object.entries({ limit: "5", input: "data/in" }));
  return checkComparisons(lambda, verb, scopeFromEnvironment(dialect, variables));
}

test.each([
  ["filter", "$1 == *.txt", "write [[ $1 == *.txt ]]"],
  ["filter", '"$1" != x', 'write [[ "$1" != x ]]'],
  ["filter", "|name| $name = x", "write [[ $name = x ]]"],
  ["filter", "$1:e =~ ^t", "write [[ $1:e =~ ^t ]]"],
  ["filter", "$1==x", "write [[ $1 == x ]]"],
  ["filter", "$1!=x", "write [[ $1 != x ]]"],
  ["filter", "[ -f $1 ] && ! ${1%.*} == x", "write [[ ${1%.*} == x ]]"],
  ["filter", "$(wc -l <$1) -gt 3", "write [[ $(wc -l <$1) -gt 3 ]]"],
  ["filter", "$1 -gt $2", "write [[ $1 -gt $2 ]]"],
  ["filter", "$1 -gt 1 -a $1 -lt 5", "write [[ $1 -gt 1 && $1 -lt 5 ]]"],
  ["filter", "base=$1:t; $base == x", "write [[ $base == x ]]"],
  ["filter", "$1 -nt stamp", "write [[ $1 -nt stamp ]]"],
  ["filter", "$1>1", "write (($1>1)), or use filtera"],
  ["first", "$1 > $limit", "write (($1 > $limit)), or use firsta"],
  ["filter", "$1 >= $2", "write (($1 >= $2))"],
  ["filter", "$1 % 2 == 0", "write (($1 % 2 == 0))"],
  ["filter", "$1 > a && $1 < m", "for text write [[ $1 > a ]]"],
  ["filter", "$1 < $2", "for numbers (($1 < $2))"],
  ["each", "$1 == x", "write [[ $1 == x ]]"],
  ["each", "$1 > 5 && echo big", "write (($1 > 5))"],
  ["each", "if $1 -le $2; then echo; fi", "write [[ $1 -le $2 ]]"],
  ["map", "$($1 = x && echo y)", "write [[ $1 = x ]]"],
  ["filter", "$1 == x", "write [ $1 = x ]", "dash"],
  ["filter", "$1 == *.c", "with --shell bash", "dash"],
  ["filter", "$1 != *.(c|h)", "write [[ $1 != *.(c|h) ]]", "zsh"],
  ["filter", "$1 != (a|(b|c))", "would run the item", "zsh"],
])("%s %s is refused", async (verb, source, advice, dialect = "bash") => {
  await expect(check(verb, source, dialect)).rejects.toThrow(advice);
});

test.each([
  ["each", "$1 < input"],
  ["each", "$1 > out"],
  ["each", "$1 > 1"],
  ["each", "$1 > $2 && echo done"],
  ["each", "$1 -l"],
  ["each", "$1 -lt $2"],
  ["each", "$1 -lt docs || echo failed"],
  ["each", "$1 -ef"],
  ["each", "f() { $1 = x; }; f echo"],
  ["each", "$EDITOR = $1"],
  ["filter", "$1 < input.txt"],
  ["filter", "$1 < LICENSE"],
  ["filter", '$1 < "$input"'],
  ["filter", "$1 > /dev/null"],
  ["filter", "$1 >&2"],
  ["filter", "$1 2> 1"],
  ["filter", "$1 > $1.out"],
  ["filter", "$1/run > out"],
  ["filter", "$1 > out && grep -q ok out"],
  ["filter", "$1 --version > out"],
  ["filter", "command $1 < $2"],
  ["filter", "[[ $1 == x ]] || (($1 > 1)) || [ $1 = y ]"],
  ["map", "$1 == x $(date)"],
  ["filter", "[[ $1 == (a|(b|c)) || $1 == x ]]", "zsh"],
  ["filter", "if [[ $1 == (a|(b|c)) && $1 == x ]] { : }", "zsh"],
])("%s %s is left alone", async (verb, source, dialect = "bash") => {
  await expect(check(verb, source, dialect)).resolves.toBeUndefined();
});

for (const shell of ["bash", "zsh"]) {
  needs(shell).test.each([
    'command fnsh filter "$code" ./a ./a',
    'command fnsh filter --dry-run "$code" ./a ./a',
    'filter "$code" ./a ./a',
    'echo ./a | filter "$code"',
    'fnsh closure f "$code" && f ./a',
  ])(`in ${shell}, %s gives one message and runs nothing`, async (call) => {
    const script = `printf '#!/bin/sh\\ntouch ran\\n' >a; chmod +x a; eval "$(fnsh init ${shell})"; ${call}; echo $?; ls`;
    expect(await runScript(`${shell} -c "$script"`, { env: { script, code: "$1 != x" } })).toMatchObject({
      stdout: "2\na\n",
      stderr: "fnsh: $1 != x would run the item as a command: write [[ $1 != x ]]\n",
    });
  });
}
