import { describe } from "vitest";
import { ROOT, scripts } from "../support/index.js";

const before = `listen() { rm -f port; "$@" &>/dev/null & pids+=($!); until_true '[ -s port ]'; origin=http://127.0.0.1:$(cat port); }
up() { listen node '${ROOT}/test/app/mcp-http-server.cjs'; url=$origin/\${1-mcp}; }
trap 'kill "\${pids[@]}" 2>/dev/null' EXIT
kit() { fnsh shell --mcp "$url" --timeout 1h "\${@:2}" --shell bash -c "$(declare -f until_true); $1" 2>&1 | sed "s|$origin|ORIGIN|"; }`;
const CLOSED = "the connection was closed before the answer was complete";

describe("a session", () => {
  scripts(
    [
      ["is ended with DELETE", "up; kit session; cat seen", "s1\nsession\nDELETE s1"],
      ...[404, 400].map((status) => [
        `that the server answers with ${status} is renewed, once for all callers`,
        `EXPIRED=${status} up; kit 'forget; for n in 1 2 3 4; do session & done; wait'; grep -c session seen`,
        "forgotten\ns2\ns2\ns2\ns2\n4",
      ]),
      ["is renewed only once for a call", "up; kit gone; grep -c gone seen", "gone: HTTP 404: no such session\n2"],
      [
        "that lives is not renewed for a bad request",
        "up; kit 'bad; session'; grep -c bad seen",
        "bad: HTTP 400: a bad session id\ns1\n1",
      ],
      [
        "that has expired still gives the answers that are under way",
        `up; kit 'hold >held & until_true "grep -q hold seen"; forget; release; wait; cat held'`,
        "forgotten\nreleased\nheld",
      ],
      [
        "that has expired repeats the last of its calls to be refused",
        `EXPIRED=400 up; kit 'refuse-late >held 2>&1 & until_true "grep -q refuseLate seen"; forget; release; wait; cat held'`,
        "forgotten\nreleased\ns2",
      ],
      [
        "is renewed under serve, and ended by --stop",
        `export XDG_RUNTIME_DIR=$PWD; up; $(fnsh serve --mcp $url)/forget; $(fnsh serve --mcp $url)/session
         fnsh serve --stop kit; grep -c 'DELETE s2' seen`,
        "forgotten\ns2\n1",
      ],
    ],
    { before },
  );
});

describe("a call", () => {
  scripts(
    [
      [
        "whose stream breaks fails at once, and is not repeated",
        "up; kit 'kit cut; end; session'; grep -c 'cut\\|end' seen",
        `cut: ORIGIN: ${CLOSED}\nend: ORIGIN: ${CLOSED}\ns1\n2`,
      ],
      ["whose stream can be resumed gets its answer", "up; kit resume", "resumed"],
      [
        "that is cancelled closes its stream",
        `up; kit '(hang) & until_true "grep -q hang seen"; kill $!; until_true "grep closed seen"'`,
        "closed",
      ],
      [
        "shows the server's reason",
        "up; kit 'kit quota; kit page; odd; junk'",
        [
          'quota: HTTP 429: used up: {"wait":5}',
          "page: HTTP 502: Bad Gateway",
          'odd: Invalid params: {"reason":"timed out"}',
          "junk: the server's answer is not JSON-RPC",
        ].join("\n"),
      ],
      [
        // Each timer of the application fires 500 times too soon, so the server seems silent for 25 minutes.
        "may be silent for longer than fetch allows",
        `echo 'const real = setTimeout; if (process.env.__fnsh_app_folder) globalThis.setTimeout = (run, ms, ...rest) => real(run, ms / 500, ...rest);' >fast.cjs
         SLOW_MS=3000 up; NODE_OPTIONS="-r $PWD/fast.cjs" kit 'slow-head & slow-body; wait' --timeout 1000h &
         echo '{"openapi":"3.1.0","paths":{"/slow":{"get":{}}}}' >api.json
         NODE_OPTIONS="-r $PWD/fast.cjs" fnsh shell --openapi api.json --base-url $origin --timeout 1000h --shell sh -c get-slow; wait $!`,
        "late\nlate\nlate",
      ],
    ],
    { before },
  );
});

describe("--header", () => {
  scripts(
    [
      [
        "takes its value from the line, a file, a variable or the credentials",
        `KEY=k up; printf '# ours\\r\\nX-Api-Key: k\\r\\n' >headers; echo X-Api-Key=k >saved
         kit key --header 'X-Api-Key: k'; kit key --header @headers; kit key --header @<(cat headers)
         FNSH_MCP_X_API_KEY=k kit key --header X-Api-Key; kit key --header X-Api-Key --credentials saved; kit key`,
        "k\nk\nk\nk\nk\nfnsh: cannot connect to the MCP server: HTTP 401; set FNSH_MCP_TOKEN, or use --credentials FILE or --header",
      ],
      [
        "is in no message",
        "up; kit 'kit quote' --header 'X-Api-Key: hunter2'; for h in hunter2 'a b: hunter2' $'A: hunter2\\nB: c'; do kit : --header \"$h\" | grep -vc hunter2; done",
        "quote: HTTP 401: *** is revoked; check --header\n1\n1\n1",
      ],
      [
        "tells served applications apart, and is in none of their files",
        `export XDG_RUNTIME_DIR=$PWD/run; mkdir run; up; $(fnsh serve --mcp $url --header 'X-Api-Key: hunter2')/key
         fnsh serve --mcp $url --header 'X-Api-Key: other' 2>&1 | cut -c1-27; find run -type f ! -name '*.request' -exec grep -l hunter2 {} +; fnsh serve --stop kit`,
        "hunter2\nfnsh: kit is already served",
      ],
      [
        "does not follow a redirect to another origin",
        `up; other=$origin; up "away?to=$other"; kit session --header 'X-Api-Key: k' | grep -o 'HTTP 307: Redirect\\|not followed'; ls`,
        "HTTP 307: Redirect\nnot followed\nport",
      ],
      [
        "is refused for a server that we start",
        "origin=none url=true kit : --header 'A: b'",
        "fnsh: --header needs a server at a URL; one that fnsh starts gets your environment",
      ],
    ],
    { before },
  );
});

describe("the older SSE transport", () => {
  scripts(
    [
      [
        "gets the headers, shows reasons, and starts anew after its stream breaks",
        "KEY=k up sse; kit 'key; kit quota; drop; session' --header 'X-Api-Key: k'; grep -c drop seen",
        `k\nquota: HTTP 429: used up: {"wait":5}\ndrop: ${CLOSED}\ns2\n1`,
      ],
      [
        "does not hide why a URL failed",
        "up nosuch; kit :",
        "fnsh: cannot connect to the MCP server: HTTP 405: no POST here",
      ],
    ],
    { before },
  );
});

describe("the server for everything", () => {
  const everything = `cat >loopback.cjs <<'END'
const { Server } = require("node:net"), { listen } = Server.prototype, { writeFileSync } = require("node:fs");
Server.prototype.listen = function () { return listen.call(this, 0, "127.0.0.1", () => writeFileSync("port", "" + this.address().port)); };
END
everything() { listen node -r ./loopback.cjs '${ROOT}/node_modules/.bin/mcp-server-everything' $1; url=$origin/$2; }`;
  scripts(
    [
      [
        "works over SSE, and its picture is a PNG",
        "everything sse sse; kit 'get-sum a=2 b=3 | grep -o 5; get-tiny-image >picture 2>caption; head -c 4 picture | tail -c 3; echo; grep -c . caption'",
        "5\nPNG\n2",
      ],
    ],
    { before: `${before}\n${everything}` },
  );
});

scripts(
  [
    [
      "an unknown certificate names the variable that mends it",
      `openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key.pem -out cert.pem -subj /CN=kit -addext subjectAltName=IP:127.0.0.1 &>/dev/null
       up; url=\${url/http/https}; kit : | grep -o NODE_EXTRA_CA_CERTS; fnsh shell --openapi $url -c : 2>&1 | grep -o NODE_EXTRA_CA_CERTS
       NODE_EXTRA_CA_CERTS=cert.pem kit session`,
      "NODE_EXTRA_CA_CERTS\nNODE_EXTRA_CA_CERTS\ns1",
    ],
  ],
  { before, programs: ["openssl"] },
);
