import { expect, test } from "vitest";
import { runFnsh, scripts } from "../../support/index.js";

const before = "printf 123 >a.txt; printf 12345 >a.log; mkdir d; printf 1 >'d/b c'; ln -s a.log link";

scripts(
  [
    ["links are followed", "fnsh mapa 'size($1)' a.txt link", "3\n5"],
    [
      "the path is a template",
      `dir=d fnsh mapa '|f| size($1:r.log) * 100 + size( f ) * 10 + size("$dir/b c")' a.txt; HOME=$PWD fnsh mapa 'size(~/$1)' link`,
      "531\n5",
    ],
    [
      "a name is data",
      String.raw`set -- -n 1+1 '$(touch x)' 'a)' $'\x1f' 12; for f; do printf 1234 >"./$f"; done
       fnsh mapa 'size($1)' -- "$@" | xargs; fnsh mapa 'size(./$1)' -- "$@" | xargs; ls x`,
      "4 4 4 4 4 4\n4 4 4 4 4 4",
    ],
    [
      "a missing file fails its item, unless it is not reached",
      "fnsh sortbya 'size($1)' a.log nope a.txt 2>&1; echo $?; fnsh mapa '0 && size($1)' nope",
      'fnsh: item 2: no size for "nope": no such file or directory\na.txt\na.log\n1\n0',
    ],
    ["in a fold", "fnsh folda '$1 + size($2)' 0 a.txt a.log; fnsh foldra 'size($1) + $2' 0 a.txt a.log", "8\n8"],
    ["whole seconds", "TZ=UTC touch -t 197001020000.05 a.log; fnsh mapa 'mtime($1) / 2' link", "43202"],
    [
      "a plain form gets a hint",
      "fnsh sortby 'size($1)' a.txt 2>&1 | grep -c 'for the a forms'; fnsh filter 'size($1) > 1' a.txt 2>&1 | grep -c 'for the a forms'",
      "1\n1",
    ],
    ["under init", `eval "$(fnsh init bash)"; dir=d; fnsh mapa 'size($dir/$1)' 'b c'`, "1"],
    [
      "a caller's own stat and wc are called",
      `stat() { echo 7; }; wc() { echo 8; }; export -f stat wc; fnsh map '$(stat -c %s $1) $(wc -c <$1)' a.txt`,
      "7 8",
    ],
  ],
  { before },
);

if (process.platform === "linux")
  scripts([
    [
      "a name that is not UTF-8",
      String.raw`printf 12 >$'\xff'; fnsh mapa 'size($1) + size(./$1) + $(stat -c %s $1)' $'\xff'`,
      "6",
    ],
    [
      "a long list gives the same with and without system calls, and as stat does",
      String.raw`truncate -s 5G big; touch -d '1969-12-31 23:59:58.5 UTC' old; touch -d '2200-01-01 0:0:0.999999999' $'\xff'; ln -s big link
       for ((n = 0; n < 600; n++)); do printf '%s\n' big old $'\xff' link .; done >list
       for calls in 0 1; do for flag in -c -Lc; do
         FNSH_SYSCALLS=$calls fnsh mapf "stat $flag '%s %Y'" <list | cmp - <(xargs -d '\n' stat $flag '%s %Y' <list) && echo same
       done; done
       { cat list; echo nope; } | fnsh mapa 'size($1)' 2>&1 >/dev/null`,
      'same\nsame\nsame\nsame\nfnsh: item 3001: no size for "nope": no such file or directory',
    ],
  ]);

test.each([
  [["size()"], "size takes one path"],
  [["mtime($1 + 1)"], "mtime takes one path"],
  [["size(README)"], 'unknown name "README"; for the file, write ./README'],
  [["--via", "env", "size($1)"], "only this machine's files"],
])("%s is a usage error", async (words, message) => {
  const { stdout, stderr, status } = await runFnsh(["mapa", ...words, "a"]);
  expect(stderr).toContain(message);
  expect([stdout, status]).toEqual(["", 2]);
});
