import { expect, test } from "vitest";
import { countby } from "../../../src/index.js";
import { collect } from "../../library/support.js";
import { scripts } from "../../support/index.js";
import { typeErrorsIn } from "../../support/types.js";

const FILES = String.raw`
printf 'region;qty;price\nnorth;2;0,1\nsouth;1;4\nnorth;1;0,1\n' >sales.csv
printf '%s\n' '{"s":200,"b":5}' '{"s":404,"b":1}' '{"s":200,"b":7}' >log.jsonl
sales() { fnsh countby --csv --header --from sales.csv "$@"; }`;

scripts(
  [
    [
      "the columns stand in the order of their options",
      "fnsh countby --words --max '$2' --sum '$2' --min '$2' --mean '$2' --sum '0 - $2' '$1' 'a 10' 'b 1' '' 'a 5'",
      "2\t10\t15\t5\t7.5\t-15\ta\n1\t1\t1\t1\t1\t-1\tb",
    ],
    [
      "every form of the verb has them",
      "fnsh countbya --sum '$1' '$1 % 2' 1 2 3; fnsh countbyf -j2 --sum '${#1}' dirname a/b a/cc",
      "2\t4\t1\n1\t2\t0\n2\t7\ta",
    ],
    [
      "they have the lambda's names",
      "sales --sum '$qty * $price' '|region qty price| $region'",
      "2\t0.3\tnorth\n1\t4\tsouth",
    ],
    [
      "with their own names, each lambda sees only its own parameters",
      "sales --sum '|qty| $1 * $#' --max '|price qty| $1 * $#' --min '$#' '|region| $@ $#'",
      "2\t3\t0.2\t1\tnorth 1\n1\t1\t8\t1\tsouth 1",
    ],
    [
      "so do lambdas that need a shell, and a dry run",
      `sales -j2 --sum '|qty| $(echo $@ | cat)' '|region| $(echo $@ | cat)'; sales --dry-run --sum '|qty| $qty' '|region| $@' | sh`,
      "2\t3\tnorth\n1\t1\tsouth\nnorth\nsouth\nnorth",
    ],
    ["a lambda with no names keeps every column", "sales --sum '|qty| $qty' '$1 $#'", "2\t3\tnorth 3\n1\t1\tsouth 3"],
    [
      "another list follows the lambda's own columns",
      "sales --zip <(printf '%s\\n' 10 20 30) --sum '|qty| $qty' --sum '$extra' '|region extra| $region'",
      "2\t3\t40\tnorth\n1\t1\t20\tsouth",
    ],
    [
      "with no header, own names count from the first field",
      "fnsh countby --words --sum '|_ n| $n' '|k| $k' 'a 1' 'a 2'",
      "2\t3\ta",
    ],
    [
      "own names pick keys of JSON, and elements of its arrays",
      `fnsh countby --jsonl --sum '|b| $b' '|s| $s' <log.jsonl; fnsh countby --jsonl --sum '|b| $b' '$1' <log.jsonl | head -n 1
       echo '[["a",1],["a",2]] ' | fnsh countby --json --sum '|_ n| $n' '|k| $k $#'; echo '[4,4]' | fnsh countby --json --sum '|n| $n' '$1'`,
      '2\t12\t200\n1\t1\t404\n1\t5\t{"s":200,"b":5}\n2\t3\ta 2\n2\t8\t4',
    ],
    [
      "an item with no number fails by name, and is in no column",
      "fnsh countby --fields , --sum '$2' --max '$3' '$1' a,1,1 a,,9 b,5,x a,2,2 2>&1; echo $?",
      'fnsh: item 2 ("a,,9"): --sum: not a number: ""\nfnsh: item 3 ("b,5,x"): --max: not a number: "x"\n2\t3\t2\ta\n1',
    ],
    [
      "numbers stay with their items over many blocks, among failures and keys from a shell",
      `seq 30000 | sed 's/^.*000$/x/' >in; fnsh countby --sum '$1' '\${#1}' <in 2>err >native
       fnsh countby -j2 --sum '$1' '$(eval "echo \\\${#1}")' --trusted <in 2>/dev/null | cmp - native; tail -n 1 native; wc -l <err`,
      "19980\t399600000\t5\n30",
    ],
    [
      "integers past a double's stay exact",
      "fnsh countby --sum '$1' --mean '$1' --max '$1' k 9007199254740991 2 123456789012345678901",
      "3\t123465796211600419894\t41155265403866810000\t123456789012345678901\tk",
    ],
    [
      "an equals sign may join X to its option, under init too",
      `fnsh countby --sum='$1 * 2' k 1 2; fnsh map '--sum=$1' 3; eval "$(fnsh init bash)"; fnsh countby --max='$1' --into rows k 4; echo "$rows"`,
      "2\t6\tk\n--sum=3\n1\t4\tk",
    ],
    [
      "--avg leads to --mean",
      "fnsh countby --avg 1 k a 2>&1",
      'fnsh: unknown option "--avg"; for the average, use --mean',
    ],
    ["--decimal applies", "fnsh countby --fields ';' --decimal , --sum '$2' '$1' 'a;1.500' 'a;0,5'", "2\t1500.5\ta"],
    [
      "a command runs once for all the columns with its text, and an item is data",
      `fnsh countby --sum '$(echo $1 >>ran; echo 2)' --max '$(echo $1 >>ran; echo 2)' k '$(touch bad)' b; cat ran; ls bad 2>/dev/null`,
      "2\t4\t2\tk\n$(touch bad)\nb",
    ],
    [
      "--fail-fast prints no table, and computes no keys after a command has failed",
      "fnsh countby --fail-fast --sum '$1' k 1 x y 2>&1; fnsh countby --fail-fast --sum '$(echo $1 | cat)' '$(touch ran)' 1 x y 2>&1; echo $?; ls ran",
      `${'fnsh: item 2: --sum: not a number: "x"\n'.repeat(2)}1`,
    ],
    [
      "a name that nothing picks is a usage error",
      "sales --sum '$qty' '|region| $region' 2>&1; sales --mean qty '|region| $region' 2>&1 | cut -c1-32; echo ${PIPESTATUS[0]}",
      `fnsh: --sum: unknown name "qty": to pick it, put it among the lambda's names, or write --sum '|qty| $qty'\nfnsh: --mean: unknown name "qty"\n2`,
    ],
    ["a field's bare number gets a hint", "sales --sum 2 '$1' 2>&1 | grep -c \"write --sum '\\$2'\"", "1"],
    [
      "under init they see the shell's variables and functions",
      `eval "$(fnsh init bash)"; rate=3; twice() { echo $((2 * $1)); }; fnsh countby --sum '$1 * rate' --max '$(twice $1)' k 1 2`,
      "2\t9\t4\tk",
    ],
  ],
  { before: FILES },
);

test("the library gives a number for a lambda, and a list for a list", async () => {
  const items = [
    ["a\tb", 1],
    ["a\tb", 2n ** 70n],
    ["c", 0.5],
  ];
  expect(await collect(countby("$1", items, { max: "$2", sum: ["$2", "1"], min: undefined }))).toEqual([
    { key: "a\tb", count: 2, max: 2n ** 70n, sum: [2n ** 70n + 1n, 2] },
    { key: "c", count: 1, max: 0.5, sum: [0.5, 1] },
  ]);
});

test("the library's types follow the options", async () => {
  const program = `import { countby } from "${import.meta.dirname}/../../../src/index.js";
    for await (const row of countby("$1", [], { sum: "$2", max: ["$2", "$3"], words: true })) {
      const all: (number | bigint)[] = [row.count, row.sum, row.max[1]];
      // @ts-expect-error
      row.mean;
      // @ts-expect-error
      row.max[2];
    }
    for await (const row of countby("$1", [])) row.key.length;
    for await (const line of countby("$1", [], { sum: "$2", explain: true })) line.length;
    // @ts-expect-error
    countby("$1", [], { words: true, summ: "$2" });`;
  expect(await typeErrorsIn(program)).toBe("");
});
