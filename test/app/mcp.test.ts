import { describe } from "vitest";
import { ROOT, scripts } from "../support/index.js";

const before = `server="node '${ROOT}/test/app/mcp-server.cjs'"; bin='${ROOT}/node_modules/.bin'
kit() { fnsh shell --mcp "$server" "\${@:2}" --shell bash -c "$(declare -f until_true); $1" 2>&1; }`;

describe("a tool", () => {
  scripts(
    [
      [
        "takes flags and words, typed by its schema",
        `echo hi >f; kit 'echo-all --zip-code 01234 --deep count=7 rows[0].n=1.5 json@f; echo-all zipCode=@f'`,
        '{"zipCode":"01234","deep":true,"count":7,"rows":[{"n":1.5}],"json":"hi\\n"}\n{"zipCode":"@f"}',
      ],
      [
        "is checked first",
        "kit 'echo-all rows[0].n=x; echo-all count=12345678901234567890; echo-all --no-check count=x'",
        'echo-all: rows.n expects a number, got "x"\necho-all: 12345678901234567890 cannot be sent as a number without losing digits\n{"count":"x"}',
      ],
      [
        "gives bytes, errors and JSON",
        "kit 'picture | od -An -tx1; fail >/dev/null; echo $?; tick --fnsh-json'",
        ' 00 ff 0a\nit [2Jbroke\n1\n{"content":[{"type":"text","text":"1"}]}',
      ],
      [
        "takes a JSON list as that list, and other text as an item",
        `kit "echo-all --names '[\\"a\\",\\"b\\"]' --names '[c]'; echo-all names=[]; echo-all 'names[0]=[1]'; echo-all --names [1]"`,
        '{"names":["a","b","[c]"]}\n{"names":[]}\n{"names":["[1]"]}\necho-all: names expects a string, got 1',
      ],
      [
        "refuses bytes that are not UTF-8",
        `kit 'x=$(printf "\\351"); echo-all --no-check names=$x; echo-all $x=1; echo-all names=😀'`,
        [
          "echo-all: names has bytes that are not UTF-8, and JSON cannot hold those",
          "echo-all: a key has bytes that are not UTF-8, and JSON cannot hold those",
          '{"names":["😀"]}',
        ].join("\n"),
      ],
      ["keeps a caption out of its picture", "kit 'captioned >picture'; hex <picture", "a [2Jcat\n00ff0a"],
      ...["", "modern"].map((trait) => [
        `with a loose schema works beside the others ${trait}`,
        `server="$server ${trait}" kit 'bare a=1; loose; shaped --a b; tick'`,
        '{"a":"1"}\n{}\n{"a":"b"}\n1',
      ]),
      [
        "has a plain name and help",
        "kit 'touch-ran-2-j; kit help | grep -c $'\\''\\e'\\''; tick -h | head -1; tick'; ls",
        "odd\n0\nAbout tick\n1",
      ],
      [
        "cannot draw through its schema",
        "kit 'tick mode=x; kit --complete tick --mode \"\"'",
        'tick: mode expects one of [2J, got "x"',
      ],
      ["may come later", `kit 'grow; until_true "kit grown"'`, "ok\nnew"],
      [
        "is cancelled with its client",
        `kit '(hang) & until_true "test -e hanging"; kill $!; until_true "test -e cancelled"; tick'`,
        "1",
      ],
      ["may never answer", "kit 'hang; tick' --timeout 3s", "hang: Request timed out; see --timeout\n1"],
    ],
    { before },
  );
});

describe("a server", () => {
  scripts(
    [
      ["that dies is quoted", "kit die | grep -c 'last words\\|server has ended'", "2"],
      [
        "that leaves a child behind is still missed",
        "kit orphan | head -1",
        "orphan: the MCP server has ended, with status 3; it last said:",
      ],
      ["has time to save once its stdin closes", 'server="$server saves" kit tick; cat steps', "1\nsaved"],
      [
        "has that time even if fnsh is killed",
        `fnsh shell --mcp "$server saves" --shell sh -c 'touch up; exec sleep 60' & until_true '[ -e up ]'; kill -9 $!; until_true 'cat steps'`,
        "saved",
      ],
      [
        "that stays gets SIGTERM, and then SIGKILL",
        `server="$server stubborn; :" kit 'kit pid >pid'; cat steps; until_true '[ $(living pid) = 0 ]'`,
        "closed\nSIGTERM",
      ],
      [
        "that never answers is given up",
        "server='sleep 60' kit : --timeout 1s",
        "fnsh: cannot connect to the MCP server: Request timed out; see --timeout",
      ],
      ["that is not there says so", "server=nosuch kit : | grep -c 'nosuch.*not found'", "1"],
      ["may know only the revision without a handshake", 'server="$server modern" kit tick', "1"],
      [
        "for files",
        `echo text >'a b'; server="$bin/mcp-server-filesystem ." kit 'fnsh each -j2 "read-text-file path=\\$1" "$PWD/a b"'`,
        "text",
      ],
      [
        "for a graph",
        `server="MEMORY_FILE_PATH=$PWD/graph $bin/mcp-server-memory" kit 'create-entities entities[0].{name=007,entityType=spy,observations=a} >/dev/null; read-graph | grep -c \\"007\\"'`,
        "1",
      ],
      [
        "for everything, over HTTP",
        `cat >loopback.cjs <<'END'
const { Server } = require("node:net"), { listen } = Server.prototype;
Server.prototype.listen = function () { return listen.call(this, 0, "127.0.0.1", () => require("node:fs").writeFileSync("port", "" + this.address().port)); };
END
         node -r ./loopback.cjs "$bin/mcp-server-everything" streamableHttp &>/dev/null & until_true '[ -s port ]'
         server=http://127.0.0.1:$(cat port)/mcp kit 'get-sum a=2 b=3 | grep -o 5; resource "$(resources | head -1 | cut -f1)" | head -c 1; echo
           trigger-long-running-operation duration=4 steps=8 | grep -c completed' --timeout 3s; kill $!`,
        "5\n#\n1",
      ],
      [
        "at a URL gets its token",
        `node -e 'require("http").createServer((q, r) => { fs.appendFileSync("seen", q.headers.authorization + "\\n"); r.writeHead(401).end(); }).listen(0, "127.0.0.1", function () { fs.writeFileSync("port", "" + this.address().port); })' &
         until_true '[ -s port ]'; server=http://127.0.0.1:$(cat port) KIT_TOKEN=t kit : --name kit | grep -o 'check KIT_TOKEN'; kill $!; cat seen`,
        "check KIT_TOKEN\nBearer t",
      ],
    ],
    { before },
  );
});
