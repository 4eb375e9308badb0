import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { each } from "../../src/index.js";
import { scripts, temporaryFolder } from "../support/index.js";

const before = `exec 2>&1; echo a >a.in; echo b >b.in; touch -d '2 hours ago' *.in
build() { fnsh each --writes '$1:r.out' "$@" 'cat $1 >$2; echo $2' a.in b.in; echo -; }`;

describe("what is up to date", () => {
  scripts(
    [
      ["is passed over, by age", "build; touch -d '3 hours ago' b.out; build; build", "a.out\nb.out\n-\nb.out\n-\n-"],
      ["the same age will do", "touch -r a.in a.out; build", "b.out\n-"],
      [
        "--force, --keep-existing",
        "touch a.out; touch -d '3 hours ago' b.out; build --keep-existing; build --force",
        "-\na.out\nb.out\n-",
      ],
      [
        "a missing file of --reads never looks old",
        "touch a.out b.out a.h; touch -r a.in a.h; build --reads '$1:r.h'",
        "b.out\n-",
      ],
      [
        "every written file counts",
        "touch a.out b.out b.map; fnsh each --writes '$1:r.out' --writes '$1:r.map' 'touch $3; echo $@' *.in",
        "a.in a.out a.map",
      ],
      [
        "a file that an earlier item remakes is new",
        "touch -d '3 hours ago' a.in.x; touch a.in.x.x; fnsh eachf --writes '$1.x' 'cp -v' a.in a.in.x | wc -l",
        "2",
      ],
      [
        "no worker starts for it",
        String.raw`touch a.out b.out; printf '#!/bin/sh\necho started\n' >via; chmod +x via; build --via ./via`,
        "-",
      ],
      ["the summary counts it", "touch a.out; build --progress 2>&1 | grep -c ' 1 item in.*, 1 up to date'", "1"],
      ["with a log", "build --log log >/dev/null; rm *.out; build --log log --resume; wc -l <log", "-\n2"],
      [
        "a plan leaves it out, makes nothing, and can be run",
        "mkdir o; touch o/a.in; fnsh eachf --dry-run --writes 'o/$1' cp a.in b.in; fnsh eachf --dry-run --writes 'n/$1' cp a.in | tee plan; ls o n 2>/dev/null; sh plan; cat n/a.in",
        "cp b.in o/b.in\nmkdir -p -- n\ncp a.in n/a.in\no:\na.in\na",
      ],
    ],
    { before },
  );
});

describe("a target", () => {
  scripts(
    [
      [
        "is one file by any path, even if it is up to date",
        "mkdir d; ln -s d link; touch d/x; fnsh each --writes '$1/x' 'echo ran $1' d link ./d/new/.. 2>&1 | sed 's/.*would//'",
        ' write "link/x", as item 1 ("d") does\n write "./d/new/../x", as item 1 ("d") does',
      ],
      ["must be made", "fnsh each --writes '$1.x' ': $1' a; echo $?", 'fnsh: item 1 ("a"): it did not make "a.x"\n1'],
      ["must have a name", "fnsh each --writes '$1:e' 'touch $2' a", 'fnsh: item 1 ("a"): --writes gives no path'],
      [
        "needs a folder",
        "fnsh each --writes 'a.in/$1' 'touch $2' a 2>&1 | cut -d: -f3",
        ' cannot make the folder "a.in"',
      ],
      ["may hold any bytes", String.raw`fnsh each --writes '$1/$1' 'echo x >$2' -- $'-\xff\n'; cat ./-*/-*`, "x"],
      ["may come from a command", "fnsh each --writes '$(rev <<<$1)' 'touch $2' abc; ls cba", "cba"],
      ["is refused if it is no template", "fnsh each --writes '${1' 'touch $2' a 2>&1 | cut -d: -f2", " --writes"],
      [
        "follows the columns, named or numbered",
        String.raw`printf 'id,w\n1,x\n' >t; csv() { fnsh each --csv --header --from t "$@"; }
         csv --writes '$id.a' '|id w out| echo $w >$out'; csv --writes '$w.b' '|id w| echo $id >$3'; cat 1.a x.b`,
        "x\n1",
      ],
      ["follows a group", "fnsh each -n2 --writes '$1:r$2:r' 'cat $1 $2 >$3' *.in; cat ab", "a\nb"],
      [
        "is a block's parameter",
        "seq 4 | fnsh each --pipe --block 4 --writes 'p $FNSH_INDEX' 'tac >$1'; cat p\\ ?",
        "2\n1\n4\n3",
      ],
      [
        "under init",
        `eval "$(fnsh init bash)"; dir=o; copy() { cp "$@"; }; each --writes '$dir/$1' 'copy $@' a.in; cat o/a.in`,
        "a",
      ],
    ],
    { before },
  );
});

describe("half a result", () => {
  const half = "--writes '$1:r.out' 'echo half >$2; sleep 60' a.in";
  scripts(
    [
      ["after a timeout", `fnsh each --timeout 1s ${half} &>/dev/null; echo a.*`, "a.in a.out.partial"],
      ...["TERM", "KILL"].map((signal) => [
        `after SIG${signal}`,
        `{ fnsh each ${half} & until_true '[ -s a.out ]'; kill -${signal} $!; wait; } &>/dev/null; until_true '[ ! -e a.out ]'; cat a.out.partial`,
        "half",
      ]),
      [
        "when another item fails fast, or the reader goes",
        `run() { fnsh each -j2 --force --writes '$1.out' "$@" 'echo half >$2; [ $1 = b ] || sleep 60; until [ -s a.out ]; do sleep 0.02; done; yes | head -c 300000; false' 2>/dev/null; }
         echo $'a\\nb' | run --fail-fast >/dev/null; echo $'b\\na' | run | head -c 0; echo ?.out*`,
        "a.out.2.partial a.out.partial b.out.2.partial b.out.partial",
      ],
      [
        "of each try is kept",
        "fnsh each --retries 2 --writes '$1:r.out' 'echo x >>tries; wc -l <tries >$2; [ $(cat $2) = 3 ]' a.in &>/dev/null; grep . a.out* | LC_ALL=C sort",
        "a.out.2.partial:2\na.out.partial:1\na.out:3",
      ],
      [
        "is not a file that it left alone",
        "echo old >a.out; fnsh each --force --writes '$1:r.out' 'false $1' a.in; cat a.out*",
        "old",
      ],
      ["is not a folder that was there", "mkdir d; fnsh each --force --writes d/ 'touch $2/x; false' a; ls d", "x"],
      [
        "whose name is too long to change is out of date",
        "n=$(printf %0250d 0); for try in 1 2; do fnsh each --writes $n 'echo ran; touch $2; false' a.in 2>/dev/null; done",
        "ran\nran",
      ],
    ],
    { before },
  );
});

test("the library has it", async () => {
  const source = join(temporaryFolder(), "a b");
  writeFileSync(source, "text");
  const runs: string[] = [];
  for (const round of ["first", "second"])
    for await (const _ of each("cp $1 $2; echo", [source], { writes: "$1.copy" })) runs.push(round);
  expect([runs, readFileSync(`${source}.copy`, "utf8")]).toEqual([["first"], "text"]);
});
