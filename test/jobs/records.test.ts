import { describe, expect, test } from "vitest";
import { runFnsh, scripts } from "../support/index.js";

describe("--json", () => {
  test.each([
    ['[\n {"a": 1},\n {"a": 12345678901234567890.10}\n]', "", "|a| $a", "1\n12345678901234567890.10\n"],
    ['[{"a":1}][{"a":2}]\n{"a":3}', "", "|a| $a", "1\n2\n3\n"],
    ['\ufeff["x\\ny", 2, null, [3, 4]]\r\n', "", "<$1$2>", "<x\ny>\n<2>\n<>\n<34>\n"],
    ['{"n":[0],"data":{"a.b":[{"a":1}]},"z":2}', "--at data.a.b", "|a| $a", "1\n"],
    ['{"r":[{"i":[1,2]},{"i":null},{"i":[3]}]}', "--at .r[].i[]", "$1", "1\n2\n3\n"],
    ['[{"u":{"id":1,"x":{"y":2}}},{"u_id":3,"u":{"id":4}}]', "", "|u_id u_x_y| $u_id$u_x_y", "12\n3\n"],
    ["[]", "", "$1", ""],
  ])("%j %s", async (stdin, options, lambda, stdout) => {
    const result = await runFnsh(["map", "--json", ...options.split(" ").filter(Boolean), lambda], { stdin });
    expect(result).toMatchObject({ stdout, stderr: "", status: 0 });
  });

  test.each([
    ['[1,\n 2,\n  "é" x]', "", "1\n2\né\n", "line 3, column 7"],
    ["[1,2", "", "1\n2\n", "ends too soon"],
    ['{"total":1,"items":[]}', "--at item", "", '"total", "items"'],
    ['{"items":{}}', "--at items", "", "not an array"],
    [`[1,${"[".repeat(300)}`, "", "1\n", "limit of 200"],
  ])("%j %s is refused", async (stdin, options, stdout, message) => {
    const result = await runFnsh(["map", "--json", ...options.split(" ").filter(Boolean), "$1"], { stdin });
    expect(result).toMatchObject({ stdout, stderr: expect.stringContaining(message) });
    expect(result.status).not.toBe(0);
  });

  scripts([
    [
      "filter prints each record on one line",
      String.raw`printf '[{\n "a": 2,\n "b": "x y"\n}, {"a": 1}]' | fnsh filtera --json '|a| $a > 1'`,
      '{"a":2,"b":"x y"}',
    ],
    [
      "a record runs before the array has ended",
      `{ echo '[{"a":1},'; until_true 'test -e 1' >&2; echo '{"a":2}]'; } | fnsh each --json '|a| touch $a; echo $a' 2>&1`,
      "1\n2",
    ],
    [
      "a record longer than any chunk",
      String.raw`{ printf '[{"a":"'; head -c 3000000 /dev/zero | tr '\0' x; printf '"},{"a":"y"}]'; } | fnsh map --json '|a| ${"${#a}"}'`,
      "3000000\n1",
    ],
    [
      "--jsonl points to it",
      String.raw`printf '[\n{"a":1}\n]\n' | fnsh map --jsonl '|a| $a' 2>&1 | grep -c -e '--json\b'`,
      "1",
    ],
  ]);
});

describe("tables", () => {
  scripts([
    [
      "--keep-header lets a table go on down the pipe",
      String.raw`printf 'Stock\nn,w\n1,a\n3,b\n2,c\n' | fnsh filtera --csv --header --keep-header '|n| $n > 1' |
        fnsh sortbya --csv --header --keep-header '|n| $n' | tee t | fnsh map --csv --header '|w| $w'; cat t`,
      "c\nb\nn,w\n2,c\n3,b",
    ],
    [
      "also when no row is left",
      String.raw`printf 'n\n1\n' | fnsh filtera --csv --header --keep-header '|n| $n > 1'`,
      "n",
    ],
    [
      "each --from has its own header, mark and delimiter",
      String.raw`printf 'a,b\n1,2' >x; printf '\357\273\277b;a\r\n4;3\r\n' >y; fnsh map --csv --header --from x --from y '|a b| $a$b'`,
      "12\n34",
    ],
    [
      "a missing one is refused before anything runs",
      `echo a >x; fnsh map --from x --from y '$1' 2>/dev/null; echo $?`,
      "2",
    ],
    ["-d", String.raw`printf 'a::b\nc::::d\n' | fnsh map -d :: '<$1>'`, "<a>\n<b\nc>\n<>\n<d>"],
    [
      "--words, whose last column takes the rest",
      String.raw`printf ' PID %%CPU COMMAND\n  7  0.5 vi  x\n' | fnsh map --words --header '|command cpu| $cpu $command'`,
      "0.5 vi  x",
    ],
    [
      "--pipe cuts between records, and repeats the header",
      String.raw`printf 'h\n"a\nb"\n"c\nd"\n' | fnsh each --pipe --block 4 --csv --header --tag cat`,
      '1\th\n1\t"a\n1\tb"\n2\th\n2\t"c\n2\td"',
    ],
    [
      "a name matches in Windows-1252",
      String.raw`printf 'Gr\366\337e;Caf\351\n1;2\n' | fnsh map --csv --header '|cafe| $cafe'`,
      "2",
    ],
    ["blank lines may end a zipped list", String.raw`printf 'x\n\n\n' >z; fnsh map --zip z '$1$2' a`, "ax"],
  ]);
});

describe("the tables that people have", () => {
  scripts([
    [
      "--skip-bad names the file and the line, even with hints off, and succeeds",
      String.raw`printf '{"a":1}\nx\n' >one; printf '{"a":2}\n' >two
       FNSH_HINTS=0 fnsh map --jsonl --skip-bad --from one --from two '|a| $a' 2>err; echo $?; cat err`,
      '1\n2\n0\nfnsh: skipped: "one": line 2 is not valid JSON: "x"',
    ],
    [
      "skipped and doubtful records are named in the order of their lines",
      String.raw`printf 'a,b\n1,2,3\n1,2,3\n"x,1\ny,2\nz",3\n1,2,3\n' | fnsh map --csv --header --skip-bad '|b| $b' 2>&1 |
        sed -En 's/^fnsh: (skipped: )?line ([0-9]+).*/\2/p' | xargs`,
      "2 3 4 7",
    ],
    [
      "--tsv goes through --keep-header and --pipe",
      String.raw`printf 'k\tn\r\n"a\t1\r\nb\t2\r\nc\t3\r\n' | fnsh filtera --tsv --header --keep-header '|n| $n != 2' |
        fnsh each --tsv --header --pipe --block 1 'tr "\t\n" :,; echo'`,
      'k:n,"a:1,\nk:n,c:3,',
    ],
    [
      "a name with three dots reaches every route, a fold, an option and a written file",
      `echo '4 a  b' >in; run() { fnsh "$1" --words --from in "${"${@:2}"}"; }
       run map '|n path...| $path'; FNSH_NATIVE=0 run map '|n path...| $path'; run each '|n path...| env echo $path'
       run fold '|all n path...| echo $all$path' :; run foldr '|n path... all| echo $all$path' :
       run countby --sum '$n' '|n path...| $path'; run each --writes '$path.x' '|n path... out| echo $n >$out'; cat 'a  b.x'`,
      "a  b\na  b\na  b\n:a  b\n:a  b\n1\t4\ta  b\n4",
    ],
    [
      "an aligned row runs before the next has come",
      String.raw`{ printf '# note\nA    B      C\n1    x y    2\n'; until_true 'test -e 1' >&2; echo '3           4'; } |
        fnsh each --words --header '|a b c| touch $a; echo $b:$c' 2>&1`,
      "x y:2\n:4",
    ],
    [
      "the output of ps and df reads as awk reads it",
      `ps aux >t; diff <(fnsh map --words --header --from t '|pid rss stat| $pid $rss $stat') <(awk 'NR > 1 { print $2, $6, $8 }' t)
       df -P / | fnsh map --words --header '|mounted_on| $mounted_on'`,
      "/",
    ],
  ]);

  test.each([
    ["--words", "|a... b| $a", "must be the last"],
    ["--words", "|a... b...| $a", "only one name"],
    ["--jsonl", "|a b...| $a", "JSON has none"],
    ["-n2", "|a b...| $a", "${@:2}"],
    ["--raw", "|a b...| $a", "add --words"],
  ])("%s %s is refused", async (option, lambda, message) => {
    expect(await runFnsh(["map", option, lambda, "x"])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe("decimal marks", () => {
  const sum = (numbers: string, ...options: string[]) =>
    runFnsh(["folda", "--csv", "--header", ...options, "|sum n| $sum + $n", "0"], {
      stdin: `n;w\n${numbers.replaceAll(" ", ";x\n")};x\n`,
    });
  test.each([
    ["12,5 1.000,25 1,234.50", [], "2247.25\n", /^$/],
    ["1,500 1.500", ["--decimal", ","], "1501.5\n", /^$/],
    ["1,500 1.500", ["--decimal", "."], "1501.5\n", /^$/],
    ["1.500", [], "1.5\n", /hint.*--decimal/],
    ["1,500", [], "", /--decimal/],
    ["1,2,3", [], "", /1,2,3/],
  ])("%s with %j", async (numbers, options, stdout, stderr) => {
    expect(await sum(numbers, ...options)).toMatchObject({ stdout, stderr: expect.stringMatching(stderr) });
  });
});
