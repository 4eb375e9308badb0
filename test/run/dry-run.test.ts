import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseLambda } from "../../src/lambda/parse.js";
import { scopeFromEnvironment } from "../../src/lambda/scope.js";
import { commandPrinter } from "../../src/run/dry-run/command.js";
import { LAMBDA_SHELLS, needs, runFnsh, runScript, SEED, scripts } from "../support/index.js";

function planFor(source, items, { dialect = "bash", form = "code", feedsStdin = false, ...needs } = {}) {
  const scope = scopeFromEnvironment(dialect, new Map([["LANG", "C.UTF-8"]]));
  const job = {
    lambda: { source, form },
    scope,
    needs: { yields: "output", terminator: 10, ...needs },
    streams: { feedsStdin },
  };
  const print = commandPrinter(parseLambda(source, form), job);
  return items
    .map((item, place) => print({ text: [item].flat().join(" "), parameters: [item].flat(), index: place + 1 }))
    .join("\n");
}

describe("a plan reads as a person would type it", () => {
  test.each([
    ["touch $1:r.o", "it's a.c", `touch "it's a.o"`],
    ['mv "$1" ${1%.*}.bak', "a b.c", "mv 'a b.c' 'a b.bak'"],
    ["|from to| cp $from ~/$to", ["a", "b c"], "cp a ~/'b c'"],
    ["rm -- $@ $@:r.x", ["a"], expect.stringContaining("__fnsh_lambda a )")],
    ['rm -- "$@" $@:r', ["a.c", ""], "rm -- a.c '' a ''"],
    ["|f n| mv $f ${f/draft/$n}", ["draft.txt", "a&b"], "mv draft.txt 'a&b.txt'"],
    ["cd $1 && make", "d", "( cd d && make )"],
    ["echo $1>out.$FNSH_INDEX", "2", "echo '2'>out.1"],
    ["echo $(($1 * 2))", "21", "echo $((21 * 2))"],
    ['[[ -f $1 ]] && echo "$(basename $1)"', "a b", `[[ -f 'a b' ]] && echo "$(basename 'a b')"`],
    ["case $1 in a*) echo $1 ;; esac", "in", "case 'in' in a*) echo in ;; esac"],
    ["echo $(($1 * 2))", "abc", `( printf '%s\\n' 'fnsh: not a number: "abc"' >&2; exit 1 )`],
    ["size=$(wc -c <$1); ((size > 9)) && gzip $1", "a b", "( size=$(wc -c <'a b'); ((size > 9)) && gzip 'a b' )"],
    ["echo $(($(wc -l <$1) + 1))", "a b", "echo $(($(wc -l <'a b') + 1))"],
    ["n=$1:r; mv $1 $((n + 1)).jpg", "7.jpg", "( n=7; mv 7.jpg $((n + 1)).jpg )"],
    ["mv $1 $(($1:r * 2 + FNSH_INDEX))", "7.jpg", "mv 7.jpg $((7 * 2 + 1))"],
    ["|f n| for ((i = 0; i < n; i++)); do cat $f; done", ["a", "3"], "( for ((i = 0; i < 3; i++)); do cat a; done )"],
    ["echo ${list[$1]} ${text:$1:2} $(($1>2))", "3", "echo ${list[3]} ${text:3:2} $((3>2))"],
    ["cp $1 $HOME/$1:t", "d/a b", "cp 'd/a b' $HOME/'a b'"],
    ['echo "$USER: $1" $USER$1', "a.c", `echo "$USER: a.c" $USER'a.c'`],
    ["echo $1", "$(id)", "echo '$(id)'"],
  ])("%s", (source, item, line) => expect(planFor(source, [item])).toEqual(line));

  test.each([
    ["gzip -k", { form: "command" }, "gzip -k 'a b'"],
    ["<$1>", { form: "template" }, "printf '%s\\n' '<a b>'"],
    ["$1 + 1", { form: "arithmetic" }, "fnsh mapa '$1 + 1' -- 'a b'"],
    ["wc -c", { feedsStdin: true }, "printf 'a b' | wc -c"],
  ])("%s with %j", (source, job, line) => expect(planFor(source, ["a b"], job)).toBe(line));
});

const LAMBDAS = [
  ...[
    "show $1",
    'show x$1"y $1"\'$1\' "\\$\\a$1" $1:r.o ${1:t}:r ${1%.*} ${1#?} ${1:-none} $2',
    'show "$@" $@:e; show $*; show a$@b $#',
    "|name| show $name:h/$name # why",
    "|name| name=x$name; show $name",
    "show $1; shift; show $#",
    "cat <<END\n$1:t\nEND",
    "show $(($1 + 1)) 2>/dev/null",
    "inner() { show $1; }; inner x$1",
    'v=w; show $v$1 ${v}$1:r "$v$1" "${v} $1 $(show $1)" $v{$1,b} ~$1$v $(:)$1>out; cat out',
    "|n| show $((FNSH_INDEX + ${FNSH_INDEX})) $n; sh -c 'echo $FNSH_INDEX'",
    "n=$1; m=3; show $((n + 1)) $(($m$1)) 2>/dev/null",
    "|n| size=$(show $n | wc -c); show $((size * 2)) $(($(show $n | wc -l) + 1))",
    "|n| { show $(($n:r + 1)) $((1$n)); } 2>/dev/null",
    "cd / && show $1 $PWD; exit 3",
    'for word; do show $1; done; for word in $1 b; do show "$word"; done',
    "show $FNSH_INDEX $1; show $((FNSH_INDEX * 2))",
    'X=$1 printenv X; show "$(show $1)" {$1} ~/$1:t | tail -c 3',
    "case $1 in a*) show yes ;; $1) show $1 ;; esac",
    "false; show $1 $?",
    "[[ -n $1 && $1 != a* ]] && show x$(show $1)y; case $1 in -*) cat <<<$1 ;; esac",
    "show $1>out; cat out",
    "[ -n $1 ] || return 4; show $1:s/a/b/",
  ].map((source) => ["each", "code", source.replaceAll("show ", "printf '<%s>' ")]),
  ["eachf", "command", "printf '<%s>'"],
  ["map", "template", "'$1:r' \"${1%.*}\" $FNSH_INDEX"],
  ["map", "template", "$(printf %s $1 | wc -c) $1"],
];

const PIECES = [..."a2.-/ '\"\\$`*?~#!=,{}%;&|<>()\t\n\r\x1b\xff", "\xc3\xa9", "$(echo run)", "x[$(echo run)]"];
const ITEMS = [
  ...["", "2", "010", "7.c", "if", "a=b", "a,b", "-n"],
  ...fc.sample(fc.string({ unit: fc.constantFrom(...PIECES), maxLength: 6 }), { seed: SEED, numRuns: 25 }),
];

for (const shell of LAMBDA_SHELLS) {
  needs(shell).test(`running the plan in ${shell} equals running fnsh`, async () => {
    const stdin = Buffer.from(`${ITEMS.join("\0")}\0`, "latin1");
    for (const [verb, form, source] of LAMBDAS) {
      if (source.includes("<<<") && /dash|busybox/.test(shell)) continue;
      const plan = planFor(source, ITEMS, { dialect: shell, form, terminator: 0 });
      expect([...plan].filter((byte) => (byte < " " && byte !== "\n") || byte === "\xff")).toEqual([]);
      const [planned, real] = await Promise.all([
        runScript(Buffer.from(plan, "latin1"), { shell, env: { HOME: "/home" } }),
        runFnsh([verb, "-0", "--shell", shell, source], { stdin, env: { HOME: "/home" } }),
      ]);
      expect(real.stdout, source).not.toBe("");
      expect.soft(planned.stdoutBytes.toString("latin1"), source).toBe(real.stdoutBytes.toString("latin1"));
    }
  });
}

needs("dash").test("plain sh runs the plan of a POSIX lambda for bash", async () => {
  const plan = planFor("|file| for n in $@:r; do echo $n $file:e $(($2 * 2)); done", [["a.c", "010"]]);
  expect((await runScript(plan, { shell: "dash" })).stdout).toBe("a c 20\n010 c 20\n");
});

needs("bash").test("a plan keeps backslashes inside backquotes in arithmetic", async () => {
  const plan = planFor("((`printf %s $1 | wc -c` == 4)) && echo four", ["a\\\\b"]);
  expect((await runScript(plan)).stdout).toBe("four\n");
});

test("a block reaches stdin exactly", async () => {
  const block = "-a%s\\n'\0\xff\n1\n";
  const { stdoutBytes } = await runScript(planFor(":; cat", [block], { feedsStdin: true }));
  expect(stdoutBytes.toString("latin1")).toBe(block);
});

scripts([
  [
    "--dry-run runs nothing, and its plan does the work",
    `fnsh eachf --dry-run -n 2 touch 'a b' c >plan; ls | xargs; sh plan; ls -m`,
    "plan\na b, c, plan",
  ],
  ["the plan of an a form computes", `fnsh mapa --dry-run '-$1 * $FNSH_INDEX' 5 6 | sh`, "-5\n-12"],
  ["the plan of --pipe feeds the blocks", "seq 1000 | fnsh each --dry-run --pipe --block 1k cat | sh | wc -l", "1000"],
]);
