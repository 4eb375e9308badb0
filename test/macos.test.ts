import { describe } from "vitest";
import { commandsBehave, sessionsBehave } from "./app/rows.js";
import { treesBehaveOnTerminal } from "./run/terminal-rows.js";
import { runsBehave, workersBehave } from "./run/workers/rows.js";
import { needs, ROOT, scripts } from "./support/index.js";
import { likeMacos, MACOS_NEEDS } from "./support/macos/index.js";

needs(...MACOS_NEEDS).describe("with the traits of macOS", () => {
  const env = likeMacos();

  describe("the stand-ins", () => {
    scripts(
      [
        [
          "hide /proc and change awk, even for a shell with an environment of its own",
          `node -e 'child_process.spawnSync("/bin/sh", ["-c", "[ -r /proc/self/stat ] || awk -version"], { env: { PATH: "/usr/bin:/bin" }, stdio: "inherit" })' | cut -c1-11`,
          "awk version",
        ],
        [
          "keep the end of a named pipe from the poller",
          `mkfifo list; echo a >list &
           node -e 'process.stdin.on("end", () => console.log("end")).on("data", () => setTimeout(() => { console.log("quiet"); process.exit(); }, 200))' <list`,
          "quiet",
        ],
        [
          "make a named pipe small",
          `mkfifo pipe; node -e 'console.log(fs.writeSync(fs.openSync("pipe", fs.constants.O_RDWR | fs.constants.O_NONBLOCK), Buffer.alloc(65536)))'`,
          "8192",
        ],
      ],
      { env },
    );
  });

  describe("a named pipe ends", () => {
    scripts(
      [
        ["as stdin", "fnsh each '/usr/bin/basename $1' <list", "a\nb"],
        ["with --from", "fnsh each --from list '/usr/bin/basename $1'", "a\nb"],
        ["with --zip", "seq 2 >numbers; fnsh each --zip list 'env echo $1$2' <numbers", "1a\n2b"],
        [
          "when it is empty",
          "mkfifo empty; : >empty & fnsh each '/usr/bin/basename $1' <empty; echo $?; cat list",
          "0\na\nb",
        ],
        [
          "in the library",
          `mkdir node_modules; ln -s ${ROOT} node_modules/fnsh
           node --input-type=module -e 'import { fromFile, map } from "fnsh"; for await (const value of map("$(basename $1)", fromFile("list"))) console.log(value)'`,
          "a\nb",
        ],
      ],
      { env, before: "mkfifo list; { echo a; sleep 0.1; echo b; sleep 0.1; } >list &" },
    );
  });

  scripts(
    [
      [
        "trace logs all of a long output",
        "fnsh trace --log log seq 100000 2>/dev/null | wc -l; wc -l <log",
        "100000\n1",
      ],
    ],
    { env },
  );

  describe("workers", () => workersBehave("bash", env));
  describe("a run", () => runsBehave(env));
  describe("on a terminal", () => treesBehaveOnTerminal(env));
  describe("an application's commands", () => commandsBehave("sh", env));
  describe("an application", () => sessionsBehave(env));
});
