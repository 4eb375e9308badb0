import { scripts } from "../support/index.js";

const WAITING = `
timeless() { sed -E 's/ in [0-9ms]+,/,/'; }
echo 'until [ -e "$1" ]; do sleep 0.02; done' >await
export PATH=$PATH:$PWD; chmod +x await`;

scripts(
  [
    [
      "the summary lists the first failures",
      `fnsh each -j3 --progress 'exit $1' 0 $(seq 12) 2>&1 | timeless | grep -v '[0-9]/' | sed -n '1,2p;$p'`,
      'fnsh: 13 items, 12 failed\n  item 2 ("1"): status 1\n  and 2 more',
    ],
    [
      "a predicate's no is no failure, and resumed items are counted apart",
      `fnsh filtera --log log '$1' 0; fnsh filtera --log log --resume --progress '$1' 0 0 2>&1 | timeless | tail -n 1`,
      "fnsh: 1 item, none failed, 1 done earlier",
    ],
    [
      "items that are up to date are counted apart",
      `touch a b a.out; fnsh each --progress --writes '$1.out' 'cp $1 $2' a b 2>&1 | timeless | tail -n 1`,
      "fnsh: 1 item, none failed, 1 up to date",
    ],
    [
      "without a terminal there are plain lines",
      `touch a; fnsh each --progress 'await $1' a b 2>err & until_true 'grep -q "^fnsh: 1/2, .* left, " err'; touch b; wait
       grep -c $'[\\e\\r]' err`,
      "0",
    ],
    [
      "a short pipe that has ended has its total from the start",
      `seq 40 | fnsh each --progress -j4 '|_| await go' 2>err & until_true 'grep -q 0/40 err'; touch go; wait; tail -n 1 err | timeless`,
      "fnsh: 40 items, none failed",
    ],
    [
      "looking ahead holds no item back, and loses none of a long pipe",
      `{ echo 0; await seen; seq 99999; } | fnsh each --progress '[ $1 != 0 ] || touch seen; echo $1' 2>/dev/null | cmp - <(seq 0 99999) && echo same`,
      "same",
    ],
    ["without a terminal, failures get no list", "fnsh each 'exit $1' 1 2 2>&1; echo $?", "2"],
    [
      "a long file has an estimated total",
      `seq 100000 199999 >list; fnsh each --progress '|_| await go' <list 2>err & until_true 'grep -q . err'; kill $!; wait; head -n 1 err`,
      "fnsh: 0/~100000",
    ],
  ],
  { before: WAITING },
);

const TERMINAL = `${WAITING}
term() { tmux -S "$PWD/socket" -f /dev/null "$@"; }
trap 'term kill-session' EXIT
screen() { term capture-pane -p | grep .; }
shows() { until_true "screen | grep -q -e '$1'" || screen; }
launch() { printf '%s\\n' 'trap : INT' "$1" 'echo end; cat' >job; term new-session -d -x "\${2:-80}" 'bash job'; }
ended() { shows '^end$'; screen | timeless; }
touch a`;

scripts(
  [
    [
      "the bar comes by itself, and leaves only the output and the summary",
      `launch "fnsh each -j2 'await \\$1; echo \\$1; [ \\$1 = a ]' a b"; shows '^\\[#*-*\\] 1/2 .* left'; touch b; ended`,
      'a\nb\nfnsh: 2 items, 1 failed\n  item 2 ("b"): status 1\nend',
    ],
    ...["", "-j2", "init bash", "init zsh"].map((way): [string, string, string] => {
      const [, shell = "bash"] = way.split(" ");
      const start = way.startsWith("init") ? `eval "$(fnsh ${way})"; each` : `fnsh each ${way}`;
      return [
        `a short run names its first failures: ${way || "serial"}`,
        `cat >run <<'END'\n${start} 'sh -c "exit $1"' 0 1 2 3 4 5 6\nEND\nlaunch '${shell} run'; ended | sed -n 2p`,
        '  item 2 ("1"): status 1',
      ];
    }),
    ["one failure takes one line", `launch "fnsh each 'exit \\$1' 0 3"; ended`, 'fnsh: item 2 ("3"): status 3\nend'],
    ["a short run shows nothing", `launch "fnsh map '\\$1' a"; ended`, "a\nend"],
    [
      "it fits a narrow terminal, and keeps off an unfinished line",
      `launch "fnsh each -j2 --progress '|_| await b; printf half; await c; echo way' 1" 20; shows '^\\[-*\\] 0/1$'
       touch b; shows '^half$'; touch c; ended | head -n 1`,
      "halfway",
    ],
    [
      "it makes way for a prompt",
      `echo 'exec 3<>/dev/tty; printf "word: " >&3; read -r word <&3; exec 3>&-; echo "got $word"' >ask
       launch "fnsh each -j2 --progress '|_| await b; sh ask; await c' 1"; shows 0/1; touch b; shows '^word:$'
       term send-keys secret Enter; shows 'got secret'; shows 0/1; touch c; ended`,
      "word: secret\ngot secret\nfnsh: 1 item, none failed\nend",
    ],
    [
      "Ctrl-C removes it",
      `launch "fnsh each -j2 --progress 'await \\$1' a b"; shows 1/2; term send-keys C-c; ended | grep -c 1/2`,
      "0",
    ],
    [
      "the native back end shows a count and a rate",
      `launch "{ until [ -e b ]; do echo 1; sleep 0.02; done; } | fnsh mapa '\\$1' >out"; shows '^[0-9]* done  [0-9.]*/s$'; touch b; ended | sed 's/[0-9][0-9]*/N/'`,
      "fnsh: N items, none failed\nend",
    ],
    [
      "a background job draws nothing until it is brought forward",
      `launch "set -m; fnsh each -j2 --progress '|_| sleep 1; touch slept; await b' 1 & await c; fg >/dev/null"
       until_true '[ -e slept ]'; screen; touch c; shows 0/1; touch b; ended`,
      "fnsh: 1 item, none failed\nend",
    ],
    [
      "a pager keeps the screen to itself",
      `launch "fnsh each -j2 --progress '|_| echo page; sleep 1.5; touch slept; await b' 1 | less"
       until_true '[ -e slept ]'; screen; touch b`,
      "page",
    ],
    [
      "--progress gives plain lines beside a later stage that prints",
      `launch "fnsh each -j2 --progress '|_| await b' 1 | cat"; shows 0/1; screen | uniq; touch b`,
      "fnsh: 0/1",
    ],
    [
      "nothing is drawn over a later stage of the pipeline",
      `launch "fnsh each -j2 'sleep 2.5; echo \\$1' x | cat"; ended`,
      "x\nend",
    ],
  ],
  { before: TERMINAL, programs: ["tmux", "less"] },
);

const VIEW = `${TERMINAL}
export LC_ALL=C.UTF-8
rows() { screen | sed -E 's/^ +[0-9ms]+  //'; }
everything() { shows '^end$'; term capture-pane -p -J -S - | sed 's/ *$//' | grep . | timeless; }`;

scripts(
  [
    [
      "a running item shows its last line, in columns, and escape sequences stay text",
      `printf '%s\\n' 日本語 $'e\\xcc\\x81\\e[2J' >list
       launch "fnsh each -j2 --progress 'printf \\"old\\\\\\\\r\\\\\\\\033[1mnew\\\\\\\\n\\"; await go' <list >/dev/null"
       until_true '[ $(screen | grep -c new) = 2 ]'; rows | tail -n 2 | sort; touch go`,
      "e\u0301\\e[2J  \\e[1mnew\n日本語  \\e[1mnew",
    ],
    [
      "an item keeps its row, and those that do not fit are counted",
      `launch "fnsh each -j5 --progress 'await \\$1' b c d e f g"; term resize-window -y 6; shows 'and 3 more'
       rows >before; touch $(sed -n 2p before); shows 1/6; shows 'and 3 more'
       [ "$(rows | sed -n 3p)" = "$(sed -n 3p before)" ] && echo kept; touch b c d e f g`,
      "kept",
    ],
    [
      "a narrower window and scrolling output leave nothing of the view behind",
      `launch "fnsh each -j2 --live --progress 'await b; seq 30; await c; : \\$1' $(printf %070d 1 | sed 'p;s/1/2/' | xargs)"
       shows '02$'; term resize-window -x 40; shows '0…0*2$'; touch b; shows '^30$'; shows 0/2; touch c
       everything | grep -vx '[1-9][0-9]*'; everything | wc -l`,
      "fnsh: 2 items, none failed\nend\n62",
    ],
    [
      "Ctrl-Z removes the view, and fg brings it back",
      `launch "set -m; fnsh each -j2 --progress 'await \\$1' b; echo paused; await c; fg >/dev/null"
       shows 's  b$'; term send-keys C-z; shows paused; screen | grep -c -e 0/1 -e 's  b$'; touch c; shows 's  b$'; touch b`,
      "0",
    ],
    [
      "it waits for the last question, and counts what was declined",
      `launch "fnsh each -j2 --ask --progress 'await \\$1' a b"; shows 'a ?'; term send-keys n Enter
       shows 'b ?'; term send-keys y Enter; shows '1/2  1 declined'; touch b; everything`,
      "await a ? [y/N] n\nawait b ? [y/N] y\nfnsh: 1 item, none failed, 1 declined\nend",
    ],
  ],
  { before: VIEW, programs: ["tmux"] },
);
