import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { each, filtera, map } from "../../src/index.js";
import { collect } from "../library/support.js";
import { LAMBDA_SHELLS, runFnsh, scripts } from "../support/index.js";

const text = fc.string({ unit: fc.constantFrom(..."ab é$*'\"\\"), maxLength: 3 });
/** Now and then a value is longer than the pieces in which groups are kept. */
const value = fc.oneof({ arbitrary: text, weight: 30 }, { arbitrary: fc.constant("x".repeat(150_000)), weight: 1 });
const rows = fc.array(fc.tuple(fc.oneof(fc.constantFrom("", "a", "b"), text), value), { maxLength: 60, size: "max" });
const memory = fc.constantFrom(1, 40, 300, 200_000, undefined);

function modelOf(given: [string, string][]) {
  const groups = new Map<string, string[]>();
  for (const [key, rest] of given) groups.set(key, [...(groups.get(key) ?? []), `${key}:${rest}`]);
  return { lines: given.map((row) => row.join(":")), groups: [...groups] };
}

describe("groups are those of a map from keys to lists, with any memory", () => {
  test("in $@", () =>
    fc.assert(
      fc.asyncProperty(rows, memory, fc.boolean(), async (given, memory, areRecords) => {
        const { lines, groups } = modelOf(given);
        const options = { by: "${1%%:*}", memory, fields: areRecords ? ":" : undefined };
        const words = (members: string[]) => (areRecords ? members.flatMap((line) => line.split(":")) : members);
        expect(await collect(map("$FNSH_INDEX <$FNSH_KEY> $# $*", lines, options))).toEqual(
          groups.map(([key, members], at) => `${at + 1} <${key}> ${words(members).length} ${words(members).join(" ")}`),
        );
        expect(await collect(filtera("$# > 2", lines, options))).toEqual(
          groups.flatMap(([, members]) => (words(members).length > 2 ? members : [])),
        );
      }),
      { numRuns: 100 },
    ));

  test("on stdin, in several workers", () =>
    fc.assert(
      fc.asyncProperty(rows, memory, async (given, memory) => {
        // Under a header, a blank row is no record.
        const { lines, groups } = modelOf(given.filter((row) => row.join("").trim() !== ""));
        const options = { by: "|key| $key", memory, fields: ":", header: true, pipe: true, jobs: 2 };
        const output = await collect(each("printf '<%s>' $FNSH_KEY; cat", ["key:rest", ...lines], options));
        expect(Buffer.concat(output).toString()).toBe(
          groups.map(([key, members]) => `<${key}>key:rest\n${members.join("\n")}\n`).join(""),
        );
      }),
      { numRuns: 12, examples: [[Array(5).fill(["a", "x".repeat(150_000)]), 400_000]] },
    ));
});

for (const shell of LAMBDA_SHELLS) {
  scripts(
    [
      [
        `a large group arrives whole in ${shell}`,
        String.raw`{ printf '%s\0' '' "it's" $'a\nb' $'\xe9\x83' '* $(>x)' '\' 7; seq 60 | tr '\n' '\0'; printf '\0'; } >list
          LC_ALL=C.UTF-8 fnsh each -0 --from list --shell ${shell} --by '|_| k' 'env printf "%s\0" $@' | cmp - list; ls`,
        "list",
      ],
      [
        `a key is data in ${shell}`,
        String.raw`touch file; printf '%s\0' '* $(>x)' $'a\nb' '' | fnsh each -0 --shell ${shell} --by '$1' 'printf "<%s>" $FNSH_KEY $FNSH_KEY:u; printenv FNSH_KEY'; ls`,
        "<* $(>x)><* $(>X)>* $(>x)\n<a\nb><A\nB>a\nb\n<><>\nfile",
      ],
    ],
    { programs: [shell] },
  );
}

const SPLIT = `fnsh each --csv --header --from t.csv --pipe --by '|k| $k'`;

scripts(
  [
    [
      "a key in arithmetic is guarded, and followed into functions, as are the lines on stdin",
      `f() { echo $((FNSH_KEY)); }; g() { read x; echo $((x)); }; export -f f g; bad='a[$(>x)]'
       fnsh each --by '$1' 'echo $((FNSH_KEY + 1))' "$bad" 010
       echo "$bad" >bad; fnsh each --by '$(cat $1)' f bad 2>&1 | grep -c trusted
       fnsh each --pipe --by '|_| 1' g <bad 2>&1 | grep -c trusted; fnsh each --pipe --by '$1' f <bad 2>&1 | grep -c trusted; ls`,
      "11\n1\n1\n1\nbad\nt.csv",
    ],
    [
      "an a form reads it",
      `fnsh mapa --by '$1' 'FNSH_KEY * $#' 3 4 3; fnsh mapa --by '$1' 'size($FNSH_KEY)' t.csv`,
      "6\n4\n22",
    ],
    ["it is native", `fnsh map --explain --by '$1:e' '$FNSH_KEY:u $#' | grep '^back end'`, "back end: native"],
    [
      "the key's own names leave $@ alone",
      `fnsh map --csv --header --from t.csv --by '|k| $k' '|v| $# $v'`,
      "2 1\n1 x\ny",
    ],
    [
      "filter prints records, under one header",
      `fnsh filter --csv --header --keep-header --from t.csv --pipe --by '|k| $k' 'grep -q 3'`,
      "k,v\na,1\na,3",
    ],
    [
      "line ends keep their kind",
      String.raw`printf 'k\r\na\r\n' | fnsh each --csv --header --pipe --by '$1' cat | hex`,
      "6b0d0a610d0a",
    ],
    [
      "JSON, with tags",
      `echo '[{"a":1,"b":2},{"a":2},{"a":1}]' | fnsh each --json --pipe --tag --by '|a| k$a' cat`,
      'k1\t{"a":1,"b":2}\nk1\t{"a":1}\nk2\t{"a":2}',
    ],
    [
      "an item whose key fails is in no group",
      `fnsh map --by 'x$(cat $1 2>/dev/null >&2)' '$*' t.csv nope t.csv 2>&1; echo $?; fnsh map --fail-fast --by '$(cat $1)' '$*' t.csv nope`,
      'fnsh: item 2 ("nope"): it is in no group, since its key failed: status 1\nt.csv t.csv\n1',
    ],
    ["no group runs on a malformed input", `echo 'a,"open' >>t.csv; ${SPLIT} cat; echo $?`, "1"],
    [
      "no group runs after a signal",
      `mkfifo list; fnsh each --by '$(touch seen)$1' 'touch ran' <list & exec 3>list; echo a >&3
       until_true '[ -e seen ]'; kill $!; wait $!; echo $?; ls`,
      "143\nlist\nseen\nt.csv",
    ],
    [
      "files with different headers are refused",
      `echo v,k >u.csv; ${SPLIT} --from u.csv cat 2>&1`,
      'fnsh: "u.csv": a group on stdin needs one header for all files, and "v,k" is not "k,v"',
    ],
    [
      "--resume runs the groups whose records have changed, and report does not take a key for an item",
      `go() { ${SPLIT} --log log --resume 'echo $FNSH_KEY; ! grep -q 9'; }; go; go; echo a,9 >>t.csv; go; fnsh report --failed log 2>&1 | grep -c 'group of --by'`,
      "a\nb c\na\n1",
    ],
    [
      "a second try gets the whole stdin",
      `${SPLIT} --memory 1 --retries 1 'grep -c ,; [ -e $FNSH_KEY ] || ! touch $FNSH_KEY'`,
      "3\n2",
    ],
    [
      "--writes has the key, which cannot leave its folder",
      `echo ../x,1 >>t.csv; ${SPLIT} --writes 'out/$FNSH_KEY' 'cat >$1' 2>&1 | grep -c outside; ls . out | xargs; cat out/a`,
      "1\n.: out t.csv out: a b c\nk,v\na,1\na,3",
    ],
    [
      "--writes runs no group that has an item where the lambda expects its target",
      `echo a >a.c; echo b >b.c; f() { cat "$1" >"$2"; }; export -f f
       for lambda in 'cat $1 >$2' '|from to| cp $from $to' '|from to _| cp $from $to' 'cat $@ >$2' 'f $@'; do
         fnsh each --by '$1:e' --writes all "$lambda" a.c b.c 2>&1 | grep -c 'so $2 is one of those'; done | xargs
       fnsh each --batch --writes all 'cat $1 >$2' a.c b.c 2>/dev/null; cat b.c
       fnsh each --by '$1:e' --writes all 'cat $2 $1 >\${@: -1}' a.c b.c; fnsh each --by '$1' --writes one 'cat $1 >$2' a.c; cat all one`,
      "1 1 1 1 1\nb\nb\na\na",
    ],
    [
      "--dry-run prints commands that do the same",
      `fnsh each --dry-run --by '$1:h' 'mv $@ $FNSH_KEY.d' 'a b/1' 'a b/2'; ${SPLIT} --dry-run 'set -- $FNSH_KEY; echo $1; grep -c ,' | sh`,
      "mv 'a b/1' 'a b/2' 'a b.d'\na\n3\nb c\n2",
    ],
    [
      "through a launcher, with and without --copy",
      `${SPLIT} --via env 'echo $FNSH_KEY'; ${SPLIT} --via env --copy --writes '$FNSH_KEY.out' '{ echo $FNSH_KEY; cat; } >$1'; cat a.out`,
      "a\nb c\na\nk,v\na,1\na,3",
    ],
    [
      "under init",
      `eval "$(fnsh init bash)"; k() { echo "\${1#*.}"; }; map --by '$(k $1)' '$FNSH_KEY $#' a.c b.c`,
      "c 2",
    ],
    [
      "a column's name is no key",
      `for key in k '$k'; do fnsh map --csv --header --from t.csv --by $key '$#' 2>&1 | grep -cF "write --by '|k| \\$k'"; done`,
      "1\n1",
    ],
    [
      "a large file is not divided among threads",
      `seq 300 >list; FNSH_RANGE_BYTES=64 fnsh map --from list --by '$(($1 % 2))' '$#' 2>&1`,
      "150\n150",
    ],
    [
      "a group that is too large for a shell is refused before any runs, and a native lambda takes it",
      `{ echo a; yes b | head -n 2100000; } >list; fnsh each --from list --by '$1' 'touch ran $@' 2>&1; ls; fnsh map --from list --by '$1' '$#'`,
      'fnsh: the group "b", with 2100000 parameters, is over the limit of 80 MiB for $@; --pipe takes any size\nlist\nt.csv\n1\n2100000',
    ],
    [
      "the key's own name is refused where it would be empty, or another column",
      `{ ${SPLIT} 'cat >$k:u.csv'; ${SPLIT} --writes '|k| $k.csv' 'cat >$1'
         fnsh each --csv --header --from t.csv --by '|k| $k' --writes '|k| $k.csv' '|v _| touch \${@: -1}'
         fnsh each --csv --header --from t.csv --writes '|v| $v.csv' '|k v out| touch $out'; } 2>&1 | grep -c 'name of --by\\|pick no columns'
       ls -A; ${SPLIT} 'read k; echo $k'`,
      "4\nt.csv\nk,v\nk,v",
    ],
    ["a comparison of $# makes no file", `fnsh filter --by '$1' '$# > 1' a a 2>&1 | grep -c filtera; ls`, "1\nt.csv"],
    [
      "a temporary folder that is missing",
      `TMPDIR=$PWD/nope fnsh map --memory 1 --by '$1' '$1' a b 2>&1 | grep -c 'set TMPDIR, or raise --memory'`,
      "1",
    ],
  ],
  { before: String.raw`printf 'k,v\na,1\nb c,"x\ny"\na,3\n' >t.csv` },
);

test.each([
  ["--by $1 -n2", "--by cannot be used with -n"],
  ["--by $1 --batch", "--by cannot be used with --batch"],
  ["--by $1 --pipe --block 1k", "--by cannot be used with --block"],
  ["--by $1 --pipe --header", "--header needs --csv"],
  ["--by $1 --by $2", "--by takes one key"],
  ["--memory 1M", "--memory needs --by"],
  ["--by $name --pipe", "$name would be empty"],
])("%s is a usage error", async (options, message) => {
  const { stdout, stderr, status } = await runFnsh(["each", ...options.split(" "), "|name| echo $name", "a"]);
  expect(stderr).toContain(message);
  expect([stdout, status]).toEqual(["", 2]);
});
