import { FNSH, ROOT, scripts } from "../support/index.js";

// `poke PID` sends the signal, and leaves Node the time to act on it.
const before = `export NODE_OPTIONS=--inspect-port=0 XDG_RUNTIME_DIR=$PWD; exec 2>&1; mkfifo pipe
  poke() { kill -USR1 "$@"; sleep 0.3; }
  cat >app.mjs <<'END'
import { defineApp } from "${ROOT}/dist/app.js";
import { url } from "node:inspector";
const run = ({ print }) => print(url() ?? process.pid + " " + process.ppid);
const app = defineApp({ name: "app", commands: { pids: { summary: "", run } } });
export default app;
if (process.argv[1].endsWith("app.mjs")) await app.main();
END`;

const POKE_BOTH = "--shell bash -c 'kill -USR1 $(pids); sleep 0.3; pids | wc -w'";

scripts(
  [
    ...[
      ["a native run", "map '$1'"],
      ["a serial run of programs", "each '/bin/echo $1'"],
      ["a serial run in a worker", "each 'cd /; echo $1'"],
    ].map(
      ([name, words]) =>
        [
          `${name} takes no notice of SIGUSR1`,
          `fnsh ${words} <pipe >out & exec 3>pipe; echo a >&3; until_true '[ -s out ]'; poke $!
           echo b >&3; exec 3>&-; wait $!; echo $?; cat out`,
          "0\na\nb",
        ] as const,
    ),
    ["nor does another command", "fnsh trace sh -c 'kill -USR1 $PPID; sleep 0.3' 2>err; echo $? $(wc -l <err)", "0 1"],
    ["nor an app shell and its application", `fnsh shell app.mjs ${POKE_BOTH}`, "2"],
    ["nor those of a module that runs by itself", `node app.mjs ${POKE_BOTH}`, "2"],
    [
      "nor a served application and its supervisor",
      `c=$(fnsh serve app.mjs); pids=$($c/pids); poke $pids; $c/pids | wc -w
       for pid in $pids; do ss -Hltnp | grep -c "pid=$pid,"; done; fnsh serve --stop app`,
      "2\n0\n0",
    ],
    [
      "a debugger that opened while Node was starting is closed, and one that was asked for is not",
      `echo 'process.on("exit", () => console.log(require("inspector").url() ? "open" : "closed"))' >tell.cjs
       echo 'process.kill(process.pid, "SIGUSR1"); while (!require("inspector").url());' >early.cjs
       for option in --require=./early.cjs --inspect; do node -r ./tell.cjs $option ${FNSH} map '$1' a 2>/dev/null; done`,
      "a\nclosed\na\nopen",
    ],
    [
      "the library leaves its host's signal alone",
      `node --input-type=module -e 'const { map } = await import("${ROOT}/dist/index.js");
         for await (const value of map("$(/bin/echo $1)", ["a"], { jobs: 2 })) console.log(value, process.listenerCount("SIGUSR1"))'`,
      "a 0",
    ],
  ],
  { before, programs: ["ss"] },
);
