import { describe } from "vitest";
import { ROOT, scripts } from "../../support/index.js";

const backEnd = (args: string): string => `fnsh each --explain ${args} a | sed -n 's/^back end: //p'`;

describe("a lambda needs no shell", () => {
  scripts([
    ...["bash", "zsh", "dash"].map(
      (shell) => [`in ${shell}`, backEnd(`--shell ${shell} 'ls -d $1 "x $1:t:r" $@'`), "programs"] as const,
    ),
    ["beside an exported function", `f() { :; }; export -f f; ${backEnd("--batch 'ls $@'")}`, "programs"],
  ]);
});

describe("a lambda goes to workers", () => {
  scripts([
    ...[
      "ls *",
      "ls ~/x",
      "ls $HOME",
      "ls $1 >x",
      "A=1 ls",
      "ls {a,b}",
      "ls a$@",
      "kill $1",
      "no-such $1",
      "ls $1 &",
    ].map((lambda) => [`for ${lambda}`, backEnd(`'${lambda}'`), "workers"] as const),
    ["for a function of that name", `ls() { cat; }; export -f ls; ${backEnd("'ls $1'")}`, "workers"],
    ["for a script with no #! line", `echo : >job; chmod +x job; ${backEnd("'./job $1'")}`, "workers"],
    ["for a parameter that hides an exported variable", backEnd("'|HOME| env'"), "workers"],
    [
      "for a program that PATH does not find",
      `mkdir bin; ln -s "$(command -v node)" bin; F=$(command -v fnsh); PATH=$PWD/bin "$F" each 'ls $1' a 2>/dev/null; echo $?`,
      "127",
    ],
    [
      "without system calls, and says so",
      "FNSH_SYSCALLS=0 fnsh each --explain 'ls $1' | grep -e '^back end' -e '^started by'",
      "back end: workers\nstarted by: Node's modules",
    ],
    ["for the modifiers of zsh", `fnsh each --shell zsh '/bin/echo $1:A' /a/../b`, "/b"],
    ["for the subscripts of zsh", `fnsh each --shell zsh '/bin/echo "$1[2]"' abc`, "b"],
    ["for the builtins of zsh", `fnsh each --shell zsh 'which $1' cd`, "cd: shell built-in command"],
  ]);
});

describe.each(["FNSH_SYSCALLS=1", "FNSH_NATIVE=0", "FNSH_SYSCALLS=0"])("with %s, a program", (setting) => {
  scripts(
    [
      [
        "gets exported functions",
        `f() { echo "it's $#"; }; export -f f; seq 300 | fnsh each --batch -j1 'bash -c "f \\"\\$@\\"" _ $@'`,
        "it's 300",
      ],
      [
        "gets its index, its slot and every byte of the environment",
        `X=$'\\375' fnsh each 'printenv FNSH_INDEX FNSH_SLOT X' a b | hex`,
        "310a310afd0a320a310afd0a",
      ],
      [
        "reads our stdin in a serial run, and else nothing",
        "echo in | fnsh each cat a; echo in | fnsh each -j2 cat a",
        "in",
      ],
      [
        "gets a block larger than a pipe",
        "seq 900000 | fnsh each --pipe --block 3M -j2 cat | cksum | cmp - <(seq 900000 | cksum) && echo same",
        "same",
      ],
      ["may leave its block unread", "seq 900000 | fnsh each --pipe --block 9M 'head -1'; echo $?", "1\n0"],
      ["can open /dev/stdout and a descriptor that its item names", "fnsh each 'cp $1 /dev/stdout' <(echo a)", "a"],
      ["gets no other descriptor", "ls /dev/fd/ >own; fnsh each -j2 'ls $1' /dev/fd/ | comm -13 own -; echo $?", "0"],
      ["dies of SIGPIPE", `fnsh each 'sh -c $1' 'kill -PIPE $$; echo alive'; echo $?`, "141"],
      ["ignores what we ignored at the start", `trap '' HUP; fnsh each 'sh -c $1' 'kill -HUP $$; echo alive'`, "alive"],
      ["is named as killed", `fnsh each 'sh -c $1' 'kill -9 $$' 2>err; echo $?; grep -c Killed err`, "137\n1"],
      [
        "that has gone fails its item alone",
        `printf '#!/bin/sh\\nrm job\\n' >job; chmod +x job; fnsh each './job $1' a b 2>err; echo $?; cat err`,
        "127\nlambda: line 1: ./job: No such file or directory",
      ],
      [
        "cannot take a word past the system's limit",
        "head -c 200000 /dev/zero | tr '\\0' a | fnsh each '/bin/echo $1' 2>err; echo $?; cat err",
        "126\nlambda: line 1: /bin/echo: Argument list too long",
      ],
      [
        "ends the run in silence when the reader goes",
        `fnsh each 'sh -c $1' yes 'touch next' 2>err | head -1; echo \${PIPESTATUS[0]}; ls; cat err`,
        "y\n141\nerr",
      ],
      [
        "keeps order among many quick items, and each value apart",
        "seq 300 | fnsh mapf -j3 /bin/echo | cmp - <(seq 300) && seq 300 | fnsh eachf -j3 /bin/echo | cmp - <(seq 300) && echo same",
        "same",
      ],
      [
        "that is slow in a batch of quick ones times out alone, and holds up no other",
        `echo '[ $1 != 150 ] || sleep 60; echo $1 >>ran' >job; seq 300 | fnsh each -j2 --timeout 2s 'sh job $1' 2>&1; sort -u ran | wc -l; wc -l <ran`,
        'fnsh: item 150 ("150"): timed out after 2s\n299\n299',
      ],
      ["runs in a folder that has been removed", "mkdir d; cd d; rmdir ../d; fnsh each 'ls -d $1' / 2>/dev/null", "/"],
      ["answers as a predicate, and prints on stderr", "fnsh filter 'expr $1 - 1' 1 2 2>err; cat err", "2\n0\n1"],
      [
        "runs in a host program, in its main thread and in another, beside children of its own",
        `mkdir node_modules; ln -s ${ROOT} node_modules/fnsh
         cat >host.mjs <<'END'
import { execFile } from "node:child_process";
import { promisify } from "node:util";
import { isMainThread, Worker } from "node:worker_threads";
import { mapf } from "fnsh";
const own = Array.from({ length: 9 }, () => promisify(execFile)("sh", ["-c", "exit 3"]).catch(({ code }) => code));
const values = [];
for await (const value of mapf("basename", ["a/1", "a/2", "a/3"], { jobs: 2, retries: 1 })) values.push(value);
console.log(values.join(""), (await Promise.all(own)).join(""));
if (isMainThread) new Worker(new URL(import.meta.url));
END
         node host.mjs`,
        "123 333333333\n123 333333333",
      ],
    ],
    { before: `export ${setting}` },
  );
});
