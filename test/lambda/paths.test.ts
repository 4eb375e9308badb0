import { existsSync, mkdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { each } from "../../src/index.js";
import { parseLambda } from "../../src/lambda/parse.js";
import { findPathParts } from "../../src/lambda/paths/parts.js";
import { scopeFromEnvironment } from "../../src/lambda/scope.js";
import { collect } from "../library/support.js";
import { LAMBDA_SHELLS, scripts, temporaryFolder } from "../support/index.js";

const scope = {
  ...scopeFromEnvironment("bash", new Map(Object.entries({ api: "https://example.test", folder: "build/" }))),
  functions: new Map(
    Object.entries({
      clean: "rm -r build/$1",
      second: 'local d=$2; rm -r "build/$d"',
      wipe: 'rm -r "$1"',
      named: "rm -r build/$name",
      careful: '[ -n "$1" ] && rm -r build/$1',
      say: "echo $1",
    }).map(([name, body]) => [name, `${name} () { ${body}; }`]),
  ),
};

function faultsOf(body: string): string[] {
  return findPathParts(parseLambda(`|name other| ${body}`, "code", { hasColumns: true }), scope).map(
    ({ fault }) => fault,
  );
}

test.each([
  "rm -r build/$name",
  'rm -r "build/$name"',
  'rm -r "build"/"${name}"*',
  "rm -r ${name}/x",
  "rm -r build/$name:t",
  "rm -r build/${name%.o}",
  "rm -r build/${name-x}",
  "rm -r $folder$name",
  "rm -r build/$(basename $name)",
  "echo x > out/$name.txt",
  "{ echo x; } >> $name/log",
  "cd build/$name && rm *",
  "build/$name/run",
  "dir=build/$name; rm -r $dir",
  "part=$name; rm -r build/$part",
  "for f in build/$name/*; do rm $f; done",
  "echo ${name:-none}; rm -r build/$name",
  "clean $name",
  "second x $name",
  "wipe build/$name",
  "named",
  "f() { rm -r build/$1; }; f $name",
  "curl -X DELETE $api/users/$name",
  "curl -o $name/page https://example.test",
  "aws s3 rm --recursive s3://bucket/$name",
])("%s needs its key", (body) => {
  expect(faultsOf(body)[0]).toMatch(/^"name" is missing or empty/);
});

test.each([
  "echo $name/$other",
  "[ -d build/$name ]",
  "rm -r build/${name-}",
  "rm -r build/${name:-x}",
  ": ${name-}; rm -r build/$name:t",
  "touch build/x-$name",
  "touch build/${#name}",
  "touch build/$FNSH_INDEX$name",
  "dir=build/$name; echo $dir",
  'dir=build/$name; [ -z "$name" ] || rm -r $dir',
  "say build/$name",
  "careful $name",
  "second $name x",
  "sed -i s/old/$name/ file",
  "curl https://example.test/docs/$name",
  "curl $api/docs/$name",
  "curl $other/docs/$name",
  "wc -l < in/$name",
])("%s does without", (body) => {
  expect(faultsOf(body)).toEqual([]);
});

const before = `mkdir -p build/keep build/a; exec 2>err
lost() { echo "$? $(grep -c "$1.* is missing or empty" err) $(echo $(ls build))"; }
records() { printf '%s\\n' '{"message":"Not Found"}' '{"name":null}' '{"name":""}' '{"name":"a"}'; }`;

scripts(
  [
    ...["", "-j2", "--trusted", "--via env"].map((option): [string, string, string] => [
      `only whole paths are removed ${option}`,
      `records | fnsh each ${option} --jsonl '|name| rm -r build/$name'; lost name`,
      "1 3 keep",
    ]),
    [
      "an f form",
      `clean() { rm -r build/$1; }; export -f clean; records | fnsh eachf --jsonl '|name| clean'; lost 1`,
      "1 3 keep",
    ],
    ["a short row", `printf '1\\n2 a\\n' | fnsh each --words 'rm -r build/$2'; lost '$2'`, "1 1 keep"],
    ["a short last group", "fnsh each -n 2 'rm -r build/$2' 1 a 2; lost '$2'", "1 1 keep"],
    [
      "an empty cell",
      `printf 'id,name\\n1,\\n2,a\\n' | fnsh each --csv --header '|name| rm -r build/$name'; lost name`,
      "1 1 keep",
    ],
    ["a group's key", `records | fnsh each --jsonl --by '|name| $name' 'rm -r build/$FNSH_KEY'; lost KEY`, "1 1 keep"],
    ["a template's command", `records | fnsh map --jsonl '|name| $(rm -r build/$name)' >out; lost name`, "1 3 keep"],
    ["a predicate", `records | fnsh filter --jsonl '|name| true && rm -r build/$name' >out; lost name`, "1 3 keep"],
    [
      "a file to write",
      `records | fnsh each --jsonl --writes 'build/$name.txt' '|name| touch $2'; lost name`,
      "1 3 a a.txt keep",
    ],
    ["a part that another fills", `echo ,a | fnsh each --csv 'rm -r build/$1$2'; lost 1`, "0 0 keep"],
    ...["", "true && "].map((start): [string, string, string] => [
      `the plan of ${start}rm`,
      `records | fnsh each --dry-run --jsonl '|name| ${start}rm -r build/$name' | sh; lost name`,
      "0 3 keep",
    ]),
  ],
  { before },
);

describe.each(LAMBDA_SHELLS)("%s", (shell) => {
  scripts(
    [
      [
        "only an item that gets to the command fails",
        `printf 'skip\\ndir\\ndir a\\n' | fnsh each --shell ${shell} --words 'if [ $1 = dir ]; then rm -r build/$2; fi'; lost 'item 2'`,
        "1 1 keep",
      ],
    ],
    { before, programs: [shell] },
  );
});

test("the library's rows", async () => {
  const folder = temporaryFolder();
  mkdirSync(`${folder}/keep`);
  await expect(collect(each("|folder name| rm -r $folder/$name", [[folder]]))).rejects.toThrow(/"name" is missing/);
  expect(existsSync(`${folder}/keep`)).toBe(true);
});
