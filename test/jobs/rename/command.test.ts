import { describe } from "vitest";
import { scripts } from "../../support/index.js";

const before = `exec 2>&1
make() { local name; for name; do printf '%s\\n' "$name" > "$name"; done; }
show() { grep -r . | LC_ALL=C sort; }
journals=~/.local/state/fnsh/renames
`;

describe("the plan", () =>
  scripts(
    [
      [
        "every problem is listed in input order, with status 1, and nothing is renamed",
        `make a b c d e f stays file; mkdir g
        printf '%s\\n' a,x b,x c,stays none,y d, e,f/ g,g/h f,file/z | fnsh rename --csv '$2'; echo $?; ls | xargs`,
        `fnsh: nothing was renamed:
  "b" -> "x": "a" gets that name too
  "c" -> "stays": that name is taken
  "none" -> "y": there is no such file
  "d": the new name is empty
  "e" -> "f/": the new name ends in a slash, and this is no folder
  "g" -> "g/h": a folder cannot go inside itself
  "f" -> "file/z": "file" is not a folder
1
a b c d e f file g stays`,
      ],
      [
        "a lambda that fails gives no name, whatever it has printed",
        `make a b; name() { echo $1.x; [ $1 = a ] || return 7; }; export -f name; fnsh renamef name a b; echo $?; ls | xargs`,
        'fnsh: nothing was renamed: "b": the lambda failed with status 7\n1\na b',
      ],
      [
        "a long list of problems is cut short",
        `seq 150 | fnsh rename '$1.x' 2>&1 | sed -n '$=;$p'`,
        "102\n  and 50 more",
      ],
      [
        "a file may be listed twice, but not for two names",
        `make a; ln -s . here; fnsh rename '$1.x' a ./a here/a "$PWD/a"; ls | xargs
        fnsh rename '$FNSH_INDEX' a.x here/a.x`,
        'a.x here\nfnsh: nothing was renamed: "here/a.x" -> "2": the same file is also listed as "a.x", with the name "1"',
      ],
      [
        "a link is renamed itself, and a dangling one takes its name",
        `mkdir d; ln -s d l; ln -s none m; make f; fnsh rename '|_| m' f; fnsh rename '\${1%/}2' l/ m; readlink l2 m2; ls | xargs`,
        'fnsh: nothing was renamed: "f" -> "m": that name is taken\nd\nnone\nd f l2 m2',
      ],
      [
        "a name or a path that is too long",
        `make a; fnsh rename "new/\\$1$(printf %0255d 0)" a 2>&1 | sed 's/.*: //'
        fnsh rename "$(printf '%0200d/' $(seq 21))\\$1" a 2>&1 | sed 's/.*: //'; ls`,
        "the name is too long\nthe path is too long\na",
      ],
      [
        "two folders whose new paths hold each other's new names",
        `mkdir a x y; make x/f; printf '%s\\n' x,a/b/a y,a/b | fnsh rename --csv '$2'; show`,
        "a/b/a/f:x/f",
      ],
      [
        "find's own dot is passed over",
        `mkdir 'a b'; make 'a b/c d'; find . -depth | fnsh rename '$1:h/$1:t:gs/ /_/' 2>&1 | sed 's/^/[/'; show`,
        "a_b/c_d:a b/c d",
      ],
      [
        "the journal's folder stays where it is",
        `cd; make a; fnsh rename '$1.x' a .local`,
        'fnsh: nothing was renamed: ".local" -> ".local.x": the journal of this rename is kept in it',
      ],
      [
        "--dry-run prints words that a shell reads back, and writes nothing",
        `make "it's" $'n\\nl' same; fnsh rename --dry-run '\${1/[tl]/_}' "it's" same $'n\\nl' > ~/plan
        [ "$(cat ~/plan)" = "$(fnsh quote "it's") -> $(fnsh quote "i_'s")
$(fnsh quote $'n\\nl') -> $(fnsh quote $'n\\n_')" ] && ls -A ~`,
        "plan",
      ],
      [
        "a template's ~ is the home folder, and nothing that is missing leads to the root",
        `make a; fnsh rename --dry-run '~/x/$1' a | sed "s|$HOME|HOME|"; fnsh rename --dry-run '$out/$1' a 2>&1 | grep -c 'out is not set'
        echo a, | fnsh rename --dry-run --csv '|file kind| $kind/$file'`,
        'a -> HOME/x/a\n1\nfnsh: nothing was renamed: "a" -> "/a": $kind is empty, so the new name starts at the root',
      ],
      [
        "a rule of the other rename is no name",
        `make a; FNSH_HINTS=0 fnsh rename s/a/b/g a; echo $?`,
        `fnsh: the lambda is the new name itself, and not a rule such as "s/a/b/g": write '\${1//a/b}'\n2`,
      ],
    ],
    { before },
  ));

describe("names and items", () =>
  scripts(
    [
      [
        "every byte survives, in both back ends and both ways to rename",
        `name=$(printf "$(printf '\\\\%o' $(seq 1 46) $(seq 48 255) | head -c 990)"; echo .); name=\${name:0:240}$'\\xff\\r\\n'
        for setting in FNSH_NATIVE=1 FNSH_NATIVE=0 FNSH_SYSCALLS=0; do
          echo x > "$name"; printf '%s\\0' "$name" | env $setting fnsh rename -0 'd/$1'; cat "d/$name"
          env $setting fnsh rename --undo; cat "$name"; ls -Aq | wc -l
        done | xargs`,
        "x x 1 x x 1 x x 1",
      ],
      [
        "the first parameter is the file, in every shape",
        `make a; printf 'new,old\\nb,a\\n' | fnsh rename --csv --header '|old new| $new'
        echo '[{"old":"b","new":"c"}]' | fnsh rename --json '|old new| $new'
        fnsh rename --zip <(echo d) '$2' c; echo 'd 5' | fnsh renamea --words '$2 * 2'; fnsh renamef -j2 'expr 1 +' 10; show`,
        "11:a",
      ],
      [
        "under init it sees the caller's functions, and has no short name",
        `eval "$(fnsh init bash)"; make a; twice() { echo "$1$1$end"; }; end=.x; fnsh renamef twice a; ls; declare -F rename`,
        "aa.x",
      ],
      [
        "-n leads to --dry-run",
        `fnsh rename -n '$1' a`,
        'fnsh: unknown option "-n"; to see the new names, use --dry-run',
      ],
      ["options that make no sense are refused", `fnsh rename --batch '$1' a 2>&1 | grep -c 'not for rename'`, "1"],
    ],
    { before },
  ));

describe("--undo", () =>
  scripts(
    [
      [
        "it takes back only the last rename, and only of this folder",
        `make a; mkdir other; fnsh rename '$1.1' a; fnsh rename '$1.2' a.1; fnsh rename '$1' a.1.2
        (cd other; fnsh rename --undo); fnsh rename --undo; fnsh rename --undo; echo $?; show; ls $journals`,
        `${"fnsh: there is no rename to undo in this folder\n".repeat(2)}1\na.1:a`,
      ],
      [
        "--dry-run shows the way back without the temporary names",
        `make 1 2 3; fnsh renamea '$1 % 3 + 1' 1 2 3; fnsh rename --undo --dry-run; cat 1`,
        "2 -> 1\n3 -> 2\n1 -> 3\n3",
      ],
      [
        "it is refused whole if a file has gone or an old name is taken, and can be tried again",
        `make a b c; fnsh rename '$1.x' *; make a; mv b.x ~; fnsh rename --undo; ls | xargs; rm a; mv ~/b.x .
        fnsh rename --undo; show`,
        `fnsh: nothing was renamed:
  "a.x" -> "a": that name is taken
  "b.x" -> "b": there is no such file
a a.x c.x
a:a
b:b
c:c`,
      ],
      [
        "it makes an old folder again, and keeps a new one that is in use",
        `mkdir -p old/x; make old/x/a; fnsh rename 'new/y/$1:t' old/x/a; rm -r old; make new/b; fnsh rename --undo; find * | sort | xargs`,
        "new new/b old old/x old/x/a",
      ],
      [
        "the current folder can be among those that move",
        `mkdir a; cd a; make f; fnsh rename '$1.x' ../a f; ls ..; fnsh rename --undo; cd ..; show`,
        "a.x\na/f:f",
      ],
      [
        "it takes no lambda, no items and no other options",
        `fnsh rename --undo '$1' a; fnsh rename --undo --csv; echo $?`,
        "fnsh: --undo takes no lambda and no items\nfnsh: --csv cannot be used with --undo\n2",
      ],
      [
        "a journal that is newer or damaged is not used",
        `make a; fnsh rename '$1.x' a; cp $journals/1.journal ~/whole
        sed -i 's/"version":1/"version":2/' $journals/1.journal; fnsh rename --undo 2>&1 | sed 's/.*: //'
        head -c -2 ~/whole > $journals/1.journal; fnsh rename --undo 2>&1 | sed 's/.*: //'; ls`,
        "it has version 2, which needs a newer fnsh\nit is damaged\na.x",
      ],
      [
        "the oldest journals go",
        `make a; fnsh rename '$1.x' a; for n in $(seq 2 230); do cp $journals/1.journal $journals/$n.journal; done
        mkdir d; cd d; make b; fnsh rename '$1.x' b; ls $journals | sort -n | sed -n '1p;$=;$p' | xargs`,
        "32.journal 200 231.journal",
      ],
    ],
    { before },
  ));
