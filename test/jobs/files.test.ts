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
        "touch -d '3 hours ago' a.in.x; touch a.in.x.x; fnsh eachf --writes '$1.x' 'cp -v' a.in a.in.x 2>/dev/null | wc -l",
        "2",
      ],
      [
        "no worker starts for it",
        String.raw`touch a.out b.out; printf '#!/bin/sh\necho started\n' >via; chmod +x via; build --via ./via`,
        "-",
      ],
      [
        "a marker is seen among many files, whether it was there or comes later",
        `mkdir o; seq 600 | tee list | (cd o; xargs touch); touch -t 200001010000 o/.200.fnsh; sleep 0.1
         run() { fnsh each --writes 'o/$1' 'touch $2; echo $1'; }; run <list; sleep 0.1
         { head -n 300 list; sleep 1; touch -t 200001010000 o/.500.fnsh; sleep 0.1; tail -n 300 list; } | run`,
        "200\n500",
      ],
      ["the summary counts it", "touch a.out; build --progress 2>&1 | grep -c ' 1 item in.*, 1 up to date'", "1"],
      [
        "is decided by the files, whatever the log says",
        "build --log log >/dev/null; rm b.out; build --log log --resume; wc -l <log",
        "b.out\n-\n3",
      ],
      [
        "a forced run can be resumed",
        "build --log log >/dev/null; rm b.out; build --force --log log --resume",
        "b.out\n-",
      ],
      [
        "stays so in a folder that is an input",
        "mkdir d; for _ in 1 2; do fnsh each --writes '$1/index' 'echo ran; touch $2; sleep 0.05' d; done; ls -A d",
        "ran\nindex",
      ],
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
        "with a long name is set aside under a shorter one",
        "n=$(printf %0255d 0); fnsh each --writes $n 'echo half >$2; false' a.in 2>/dev/null; cat 0*.partial; ls -A | wc -l",
        "half\n3",
      ],
      [
        "is not a file that has only got another link or mode",
        "echo old >a.out; fnsh each --force --writes '$1:r.out' 'ln $2 b; chmod 600 $2; false' a.in; cat a.out",
        "old",
      ],
      [
        "in a folder that was there stays out of date until a try succeeds",
        "mkdir d; run() { fnsh each --writes d \"echo ran; touch \\$2/x; $1\" a.in; }; touch -d '3 hours ago' d; run false; run false; run :; run :; ls -A",
        "ran\nran\nran\na.in\nb.in\nd",
      ],
      [
        "is waited for by a second run, which then has nothing to do",
        `run() { fnsh each --writes '$1:r.out' 'echo ran; echo half >$2; until [ -e go ]; do sleep 0.02; done; echo rest >>$2' a.in; }
         run & until_true '[ -s a.out ]'; { run; cat a.out; } >second 2>said & until_true '[ -s said ]'; touch go; wait; cat second; tr -d 0-9 <said`,
        'ran\nhalf\nrest\nfnsh: waiting for process , which is writing "a.out"',
      ],
      [
        "is not waited for by a run that the lambda itself starts",
        `fnsh each --writes '$1:r.out' 'fnsh eachf --writes "\\$1:r.out" cp $1; ls -A | grep -c fnsh' a.in; ls -A | grep -c fnsh`,
        "1\n0",
      ],
    ],
    { before },
  );
});

describe("an input", () => {
  const shout = "'tr a-z A-Z <$1 >$2'";
  scripts(
    [
      [
        "is kept under a free name when a link leads to it",
        `ln -s b.in a.out; touch a.out.old; touch -d '3 hours ago' b.in; fnsh each --writes '$1:r.out' ${shout} a.in b.in; cat a.out.2.old`,
        'fnsh: "a.out" is an input, and is kept as "a.out.2.old"\nb',
      ],
      [
        "is kept though it stands far down a file",
        `{ echo a.x; seq -f 'none/%g.x' 30000; echo a.in; } >list; touch a.x
         fnsh each --from list --max-failures 1 --writes '$1:r.in' ${shout} &>/dev/null; cat a.in.old`,
        "a",
      ],
      [
        "is put back for the next try",
        "fnsh each --force --retries 1 --writes '$1' 'sed -i s/$/x/ $2; [ -e again ] || { touch again; false; }' a.in &>/dev/null; grep . a.in*",
        "a.in:ax\na.in.old:a\na.in.partial:ax",
      ],
      [
        "is put back through its links, and where the lambda has removed it",
        `ln -s a.in soft; ln b.in hard; fnsh each --force --writes '$1' 'echo half >$2; false' soft hard &>/dev/null
         fnsh each --force --writes '$1' 'rm $2; false' a.in; grep . * | LC_ALL=C sort; readlink soft`,
        "a.in:a\nb.in:b\nhard.old:b\nhard.partial:half\nhard:b\nsoft.old:a\nsoft.partial:half\nsoft:a\na.in",
      ],
      [
        "is not lost to two items that write it at once, one through a link",
        `ln -s a.in b.o; fnsh each -j2 --force --csv --writes '$2' 'echo half >$3; [ $1 = b.in ] || { sleep 0.3; exit 1; }; sleep 0.6; echo rest >$3' a.in,a.in b.in,b.o &>/dev/null; grep -lx a *`,
        "b.o.old",
      ],
      [
        "is kept though another program has replaced it meanwhile",
        `echo x >x; fnsh each --force --writes '$1:r.in' '[ $1 != a.in ] || { echo saved >new; mv new b.in; }; echo made >$2' a.in b.x b.in &>/dev/null; cat b.in.old`,
        "saved",
      ],
      [
        "is not kept under the name of a later target",
        `echo kept >a.in.old; touch -d '3 hours ago' a.in.old; fnsh eachf --writes '$1.old' cp a.in a.in.old; grep -l kept *`,
        'fnsh: "a.in.old" is an input, and is kept as "a.in.old.2.old"\na.in.old.2.old',
      ],
      [
        "that another item brings, and that is moved on, keeps the file under it",
        `echo under >a.in.o.o; fnsh each -j2 --force --writes '$1.o' 'if [ $1 = a.in ]; then until [ -e go ]; do sleep 0.02; done; else touch go; fi
           until [ -e $1 ]; do sleep 0.02; done; mv $1 $2' a.in a.in.o &>/dev/null; cat a.in.o.o.old`,
        "under",
      ],
      [
        "is not a later field that spells the target",
        "for _ in 1 2; do echo a.in,c | fnsh each --force --csv --writes '$2' 'cp $1 $3'; done; ls -A",
        "a.in\nb.in\nc",
      ],
      [
        "that is moved onto a file keeps that file, and a moved scratch file does not",
        `echo c >c; echo d >d; FNSH_HINTS=0 fnsh eachf --force --writes c mv a.in
         fnsh each --force --writes d 'cp $1 new; mv new $2' b.in; cat c.old; ls -A`,
        'fnsh: "c" was there already, and is kept as "c.old"\nc\nb.in\nc\nc.old\nd',
      ],
    ],
    { before },
  );
});

describe("a template", () => {
  scripts(
    [
      ["may start at home", "fnsh eachf --writes '~/o/$1' cp a.in; cat ~/o/a.in", "a"],
      [
        "needs its variables, unless it has a default",
        "fnsh eachf --writes 'x$out/$1' cp a.in; echo $?; fnsh eachf --writes 'x${out-}/$1' cp a.in; ls x",
        "fnsh: --writes: the variable out is not set here: export it, or write ${out-} if it may be empty\n2\na.in",
      ],
      [
        "keeps an item inside the folder that it spells, if it spells one",
        "mkdir d; cd d; o=out fnsh eachf --writes '$o/$1' cp ../a.in; fnsh eachf --writes '$1.x' cp ../a.in; fnsh eachf --writes '../o/$1:t' cp ../a.in; cat ../a.in.x ../o/a.in",
        'fnsh: item 1 ("../a.in"): it would write "out/../a.in", which is outside the folder "out/"\na\na',
      ],
      [
        "does not move with a row's width, though the wide row comes first",
        "printf 'a.in,y,b.in\\na.in,x\\n' | fnsh each --csv --writes '$2' 'cat $1 >$3'; cat b.in x",
        'fnsh: item 1 ("a.in,y,b.in"): it has 3 parameters and others have 2, so its file of --writes would be $4 and not $3\nb\na',
      ],
      [
        "may follow rows of any width if the lambda does not count to it",
        "printf 'a.in,y,z\\na.in,x\\n' | fnsh each --csv --writes '$2' 'cat $1 >${@: -1}'; cat x y",
        "a\na",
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
