import { describe } from "vitest";
import { ROOT, scripts } from "../../support/index.js";

const before = `exec 2>&1
make() { local name; for name; do echo "$name" > "$name"; done; }
show() { grep -r . | LC_ALL=C sort | xargs; }
at() { AT_WRITE="$1 $2" NODE_OPTIONS='--require "${ROOT}/test/jobs/rename/at-write.cjs"' "\${@:3}"; }
`;

describe.each(["1", "0"])("with FNSH_SYSCALLS=%s", (FNSH_SYSCALLS) =>
  scripts(
    [
      [
        "a file, a link or an empty folder that appears meanwhile is not replaced",
        `make a b; mkdir d
        at 2 'echo new > b.x' fnsh rename '$1.x' a b; show; rm b.x
        at 2 'ln -s none b.x' fnsh rename '$1.x' a b; readlink b.x; rm b.x
        mkdir c; at 2 'mkdir d.x' fnsh rename '$1.x' c d; ls | xargs`.replaceAll(
          "at 2",
          `at ${FNSH_SYSCALLS === "0" ? 2 : 1}`,
        ),
        `fnsh: cannot rename "b" to "b.x": file already exists; every file has its old name
a:a b.x:new b:b
fnsh: cannot rename "b" to "b.x": file already exists; every file has its old name
none
fnsh: cannot rename "d" to "d.x": file already exists; every file has its old name
a b c d d.x`,
      ],
      [
        "an empty file that blocks the way is not taken for a placeholder",
        `touch 1 2; at ${FNSH_SYSCALLS === "0" ? 2 : 1} 'touch 2' fnsh renamea '$1 + 1' 1 2 2>/dev/null; fnsh rename --undo; ls | xargs`,
        'fnsh: nothing was renamed: "3" -> "2": that name is taken\n1 2 3',
      ],
      [
        "--undo restores the folder after kill -9 at any step",
        `make 1 2; mkdir 3; make 3/f
        for step in 1 2 3 4 5; do
          (at $step 'kill -9 $PPID' fnsh rename --zip <(printf '%s\\n' 2 1 new/3) '$2' 1 2 3; exit) 2>/dev/null
          echo $? $(fnsh rename --undo; show; ls -A)
        done | uniq -c | xargs`,
        "5 137 1:1 2:2 3/f:3/f 1 2 3",
      ],
    ],
    { before, env: { FNSH_SYSCALLS } },
  ),
);

scripts(
  [
    [
      "a signal takes back what has been done",
      `seq 600 | xargs touch; at 300 'kill -TERM $PPID' fnsh rename '$1.x' * 2>&1 | grep -v Terminated; echo $PIPESTATUS; ls | grep -c x; fnsh rename --undo`,
      "fnsh: stopped; every file has its old name\n143\n0\nfnsh: there is no rename to undo in this folder",
    ],
    [
      "a signal while the names are computed renames nothing",
      `make a b; fnsh rename '$(echo > ~/$1; [ $1 = a ] || sleep 30)$1.x' a b & until_true '[ -e ~/b ]'; kill $!; wait $!; echo $?; show`,
      "143\na:a b:b",
    ],
    [
      "when the way back is blocked too, --undo finishes it",
      `make a b; at 1 'touch a b.x' env FNSH_SYSCALLS=1 fnsh rename '$1.x' a b; rm a; fnsh rename --undo; show`,
      `fnsh: cannot rename "b" to "b.x": file already exists; then cannot rename "a.x" back to "a": file already exists; "fnsh rename --undo" takes back the rest\na:a b:b`,
    ],
    [
      "a rename after a killed one leaves that one to be undone next",
      `make a b c; (at 2 'kill -9 $PPID' fnsh rename '$1.x' ?; exit) 2>/dev/null; fnsh rename '$1.x' ?
      fnsh rename --undo; ls c; fnsh rename --undo; show`,
      "c\na:a b:b c:c",
    ],
    [
      "a second rename waits for the first, and then checks",
      `make a b; at 1 'touch ~/held; until [ -e ~/go ]; do sleep 0.02; done' fnsh rename '$1.x' a b &
      until_true '[ -e ~/held ]'; fnsh rename '$1.y' b 2> ~/said & until_true '[ -s ~/said ]'; touch ~/go; wait
      sed 's/[0-9]*$//' ~/said; show`,
      `fnsh: waiting for another rename, in process \nfnsh: nothing was renamed: "b" -> "b.y": there is no such file\na.x:a b.x:b`,
    ],
    [
      "without a journal nothing is renamed",
      `make a; XDG_STATE_HOME=$PWD/a fnsh rename '$1.x' a 2>&1 | sed "s|$PWD||"; show`,
      'fnsh: nothing was renamed: cannot write the journal in "/a/fnsh/renames": not a directory; XDG_STATE_HOME can name another place\na:a',
    ],
  ],
  { before },
);

describe("disks", () =>
  scripts(
    [
      [
        "another file system, another mount of the same one, and a mount point are refused in the plan",
        `mkdir t b same; make a c; mount -t tmpfs none t; mount --bind same b
        printf '%s\\n' a,t/new/a c,b/c t,u | fnsh rename --csv '$2'`,
        `fnsh: nothing was renamed:
  "a" -> "t/new/a": the new name is on another file system
  "c" -> "b/c": the new name is on another file system
  "t" -> "u": it is a mount point`,
      ],
      [
        "a disk that fills up gets its old names back",
        `mkdir t; mount -t tmpfs -o nr_inodes=6 none t; cd t; make a b c; fnsh rename '$1.d/$1' *; echo $?; show; ls | xargs`,
        'fnsh: cannot make the folder "c.d": no space left on device; every file has its old name\n1\na:a b:b c:c\na b c',
      ],
      [
        "a full disk for the journal",
        `mkdir ~/t; mount -t tmpfs -o size=4k none ~/t; echo full > ~/t/f; make a
        XDG_STATE_HOME=~/t fnsh rename '$1.x' a 2>&1 | grep -c 'nothing was renamed.*no space'; show; ls ~/t/fnsh/renames`,
        "1\na:a",
      ],
      [
        "a folder that cannot be written is refused in the plan, and one that cannot be listed is no obstacle",
        `mkdir closed blind; make a b closed/c blind/d blind/e; chmod 500 closed; chmod 300 blind
        plain() { setpriv --bounding-set=-all --inh-caps=-all "$@"; }
        printf '%s\\n' a,a2 b,closed/new/b closed/c,c blind/d,blind/e | plain fnsh rename --csv '$2'
        plain fnsh rename '$1.x' blind/d; chmod 700 closed blind; ls blind | xargs`,
        `fnsh: nothing was renamed:
  "b" -> "closed/new/b": cannot write in the folder "closed": permission denied
  "closed/c" -> "c": cannot write in the folder "closed": permission denied
  "blind/d" -> "blind/e": that name is taken
d.x e`,
      ],
    ],
    { before: `[ -n "$INSIDE" ] || INSIDE=1 exec unshare -rm bash "$0"\n${before}`, programs: ["unshare", "setpriv"] },
  ));
