import { describe, expect, test } from "vitest";
import { runFnsh, scripts } from "../support/index.js";

test.each([
  ["--csv --jsonl", "--csv cannot be used with --jsonl"],
  ["--fields , --csv", "--fields cannot be used with --csv"],
  ["-n2 --batch", "-n cannot be used with --batch"],
  ["--pipe -n2", "--pipe cannot be used with -n"],
  ["--header", "--header needs --csv or --fields"],
  ["--block 1k", "--block needs --pipe"],
  ["--pipe --block big", 'a size such as 64k or 1M, got "big"'],
  ["--pipe --block 65M", "limit of 64 MiB"],
  ["-n0", '-n expects a number above 0, got "0"'],
  ["--fields=", "--fields expects a separator"],
  ["--zip -", "only one list can come from stdin"],
  ["--cross nosuch", 'cannot read "nosuch"'],
])("%s is a usage error", async (options, message) => {
  const { stdout, stderr, status } = await runFnsh(["each", ...options.split(" "), "echo $1"]);
  expect(stderr).toContain(message);
  expect([stdout, status]).toEqual(["", 2]);
});

describe("records", () => {
  scripts([
    [
      "fields",
      String.raw`printf 'a\t\tb\n' | fnsh map --fields '\t' '$#$3$2$1'; fnsh mapa --fields :: '$1 * $2' 2::3`,
      "3ba\n6",
    ],
    [
      "fields with a header",
      String.raw`printf 'Stock\n\nN:File Size\n\na:1\nb:2:3\n' | fnsh map --fields : --header '|file_size| $file_size' 2>&1`,
      "1\nfnsh: line 6 has 3 fields, but the header on line 3 has 2; to pass over such records, add --skip-bad",
    ],
    [
      "filter prints records as they were",
      `fnsh filtera --csv --header '|n| $n > 1' 'w,n' 'a,1' '"b,""",2'`,
      '"b,""",2',
    ],
    [
      "UTF-16",
      String.raw`{ printf '\377\376'; printf 'a\tb\r\n1\t2\r\n' | iconv -t UTF-16LE; } | fnsh map --csv --header '|b| $b'`,
      "2",
    ],
    [
      "an accumulator is no column",
      `fnsh folda --csv --header '|sum n| $sum + $n' 0 w,n a,1 b,2; fnsh foldr --jsonl '|w all| echo $all$w' . '{"w":1}' '{"w":2}'`,
      "3\n.21",
    ],
    [
      "-0 ends the results, and may end the records",
      String.raw`{ printf '"a\nb",1\nc,2\0d,3' | fnsh map -0 --csv '$1'; printf '[1]\n[2]\0' | fnsh map -0 --jsonl '$1'; } | tr '\0' .`,
      "a\nb.c.d.1.2.",
    ],
  ]);
});

describe("other lists", () => {
  scripts([
    [
      "apply in the order given",
      `seq 2 >two; seq 5 8 >four; fnsh map --cross two --zip four '$1$2$3' a b | xargs; fnsh filter --zip two true a b`,
      "a15 a26 b17 b28\na\t1\nb\t2",
    ],
    ["take the last names", `seq 2 >two; fnsh map --csv --header --cross two '|b n| $b$n' a,b x,y | xargs`, "y1 y2"],
    [
      "must be as long, for --zip",
      `seq 2 >two; fnsh map --zip two '$1$2' a b c 2>&1; fnsh map --zip two '$1$2' a 2>&1; echo $?`,
      'a1\nb2\nfnsh: --zip: "two" ends after 2, and has no line for item 3\na1\nfnsh: --zip: the items end after 1, and there is none for line 2 of "two"\n1',
    ],
    [
      "stay in step over many blocks",
      `seq 50000 | fnsh filtera --zip <(seq 50001 100000) '$2 - $1 == 50000' | grep -c .`,
      "50000",
    ],
    [
      "are named in errors",
      String.raw`printf '\0' >bad; fnsh map --cross bad '$1' a 2>&1 | cut -d';' -f1`,
      'fnsh: "bad": line 1 holds a NUL byte',
    ],
  ]);
});

scripts(
  [
    [
      "long blocks split into the same fields as short ones",
      `seq 90000 | sed 's/[05]/,/g; s/7$/\r/' >in; fnsh map --fields , '$#:$1:$2' <in | cmp - <(tr -d '\r' <in | mawk -F, '{ print (NF ? NF : 1) ":" $1 ":" $2 }') && echo same`,
      "same",
    ],
  ],
  { programs: ["mawk"] },
);

describe("groups", () => {
  scripts([
    [
      "-n",
      `fnsh each -n2 'echo $FNSH_INDEX $#: $@' a '' c; fnsh map -n2 --fields , '$*' a,b c d`,
      "1 2: a \n2 1: c\na b c\nd",
    ],
    ["a small batch is spread", `seq 10 | fnsh each --batch -j4 'echo $#' | xargs`, "3 3 2 2"],
    [
      "a batch leaves room, even with a small stack and a large environment",
      `ulimit -s 2048; export A=$(printf %0100000d 0); export B=$A C=$A D=$A; seq 50000 | fnsh each --batch 'env echo $@ $@ $@' | wc -w | xargs`,
      "150000",
    ],
    [
      "a batch does not wait for ever",
      `{ echo a; until_true '[ -s out ]'; echo b; } | fnsh map --batch '$*' >out; cat out`,
      "a\nb",
    ],
  ]);
});
