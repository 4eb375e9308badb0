import { describe } from "vitest";
import { ROOT, scripts } from "../support/index.js";

const before = `export XDG_RUNTIME_DIR=$PWD; exec 2>&1; trap 'fnsh serve --stop kit &>/dev/null' EXIT
up() { fnsh serve --mcp "node '${ROOT}/test/app/mcp-server.cjs'" "$@"; }
supervisor() { grep -o '"pid":[0-9]*' "$c/../about" | cut -d: -f2; }`;

scripts(
  [
    [
      "it keeps its state between shells, and leaves nothing",
      `c=$(up); $c/tick; [ $(up) = $c ] && fnsh shell --attach kit --shell bash -c 'tick; exit 3'; echo $?; fnsh serve --list | cut -f1
       supervisor >pid; fnsh serve --stop kit; until_true '[ $(living pid) = 0 ]'; find . -mindepth 3; fnsh serve --list; fnsh serve --stop kit`,
      '1\n2\n3\nkit\nfnsh: no application is served as "kit"; see "fnsh serve --list"',
    ],
    [
      "starts at once give one application",
      "for n in 1 2 3; do $(up)/tick & done | sort | xargs; until_true '[ $(ls */.running | wc -l) = 1 ]'",
      "1 2 3",
    ],
    ["fifty callers", "c=$(up); for n in {1..50}; do $c/tick & done | sort -nu | wc -l", "50"],
    [
      "another source is refused",
      "c=$(up); fnsh serve --name kit --pipes 'sleep 60' --commands a 2>&1 | cut -c1-32; $c/tick",
      "fnsh: kit is already served from\n1",
    ],
    [
      "a failure to start is reported",
      "fnsh serve nosuch.mjs; echo $?; ls -A */.running",
      'fnsh: cannot find the application "nosuch.mjs"\n2',
    ],
    [
      "a crash, and a restart in the same place",
      "c=$(up); $c/die &>/dev/null; until_true '[ ! -e $c ]'; [ $(up) = $c ] && $c/tick",
      "1",
    ],
    [
      "a dying server is quoted to its caller, and is never handed out again",
      "c=$(up); $c/die 2>said; fnsh serve --list; $(up)/tick; cat said",
      "1\ndie: the MCP server has ended, with status 3; it last said:\na line for the log\nlast words",
    ],
    [
      "one that dies unused is quoted to whoever looks for it",
      "c=$(up); kill $($c/pid); until_true '[ ! -e $c ]'; fnsh shell --attach kit -c : 2>&1 | grep -o 'ended with status 1\\|a line for the log'",
      "ended with status 1\na line for the log",
    ],
    [
      "--stop and --idle let a server save",
      `server="node '${ROOT}/test/app/mcp-server.cjs' saves"; fnsh serve --mcp "$server" >/dev/null; fnsh serve --stop kit; cat steps; rm steps
       fnsh serve --mcp "$server" --idle 1s >/dev/null; until_true 'cat steps'`,
      "saved\nsaved",
    ],
    ["a killed supervisor", "c=$(up); kill -9 $(supervisor); until_true '[ ! -e $c ]'; $(up)/tick", "1"],
    [
      "a stale folder",
      `c=$(up); real=$(cd $c/.. && pwd -P); cp -a $real saved; fnsh serve --stop kit; mv saved $real; ln -s $real \${c%/*}
       fnsh serve --list; $(up)/tick; ls */.running | wc -l`,
      "1\n1",
    ],
    ["--idle", "c=$(up --idle 2s); until_true '[ ! -e $c ]'; echo gone", "gone"],
    [
      "a folder that others can enter is refused",
      "mkdir -m 755 fnsh-served-$(id -u); up 2>&1 | grep -c 'not a private folder'; rmdir fnsh-*; c=$(up); stat -c %a fnsh-* $c/..",
      "1\n700\n700",
    ],
  ],
  { before },
);

describe.skipIf(!process.env.CI && process.getuid() !== 0)("beside another account (needs root)", () => {
  const shared = `export XDG_RUNTIME_DIR=$(mktemp -d /tmp/fnsh-open-XXXXXX); chmod 1777 $XDG_RUNTIME_DIR
    trap 'fnsh serve --stop kit &>/dev/null; rm -rf $XDG_RUNTIME_DIR' EXIT
    other() { setpriv --reuid=65534 --regid=65534 --clear-groups "$@"; }`;
  scripts(
    [
      [
        "it cannot reach a command",
        "c=$(up); other ls $XDG_RUNTIME_DIR; other sh -c $c/tick 2>&1 | grep -c 'Permission denied'; $c/tick",
        "fnsh-served-0\n1\n1",
      ],
      [
        "a folder that it has made is refused",
        "other mkdir -m 700 $XDG_RUNTIME_DIR/fnsh-served-0; up 2>&1 | grep -c 'not a private folder'",
        "1",
      ],
    ],
    { before: `${before}\n${shared}`, programs: ["setpriv"] },
  );
});
