import { chmodSync, closeSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { Socket } from "node:net";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { describe, expect, test } from "vitest";
import { Guardian } from "../../src/system/guardian.js";
import { nodeProcesses } from "../../src/system/node-processes.js";
import { loadProcesses } from "../../src/system/processes.js";
import { poll, temporaryFolder } from "../support/index.js";

const withCalls = await loadProcesses();

test.runIf(process.platform === "linux")("system calls are in use", () => expect(withCalls.calls).toBeDefined());

describe.each([
  ["system calls", withCalls],
  ["Node's modules", nodeProcesses],
])("through %s", (_, processes) => {
  const spawn = (words, more = {}) =>
    processes.spawn({
      words,
      environment: { PATH: process.env.PATH },
      stdio: ["ignore", "output", "ignore"],
      hasOwnSession: false,
      ...more,
    });
  const sh = (script, more = {}) => spawn(["sh", "-c", script], more);

  test("a child gets its words, its name and its environment", async () => {
    const child = sh('echo "$0 $X"', { argv0: "named", environment: { PATH: process.env.PATH, X: "é x" } });
    expect(await text(child.outputs[0])).toBe("named é x\n");
  });

  test.each([
    ["exit 0", 0],
    ["exit 255", 255],
    ["kill -9 $$", 137],
    ["kill -PIPE $$", 141],
  ])("%s gives status %d", async (script, status) => expect(await sh(script).exit).toEqual({ status }));

  test("a missing program is named", async () => {
    const child = spawn(["no-such-program"]);
    expect([child.pid, await child.exit]).toEqual([
      undefined,
      { status: 127, problem: "no-such-program: command not found" },
    ]);
  });

  test("a script with no #! line goes to sh", async () => {
    const script = join(temporaryFolder(), "script");
    writeFileSync(script, 'echo "$1"');
    chmodSync(script, 0o755);
    expect(await text(spawn([script, "a b"]).outputs[0])).toBe("a b\n");
  });

  test("more than a pipe holds goes in and comes out", async () => {
    const child = spawn(["cat"], { stdio: ["input", "output", "ignore"] });
    child.inputs[0].end("x".repeat(3_000_000));
    expect((await text(child.outputs[0])).length).toBe(3_000_000);
  });

  test("descriptors arrive at their places, though those overlap with ours", async () => {
    const paths = ["a", "b"].map((name) => join(temporaryFolder(), name));
    const [a, b] = paths.map((path) => openSync(path, "w"));
    const stdio = Array(Math.max(a, b) + 1).fill("ignore");
    [stdio[a], stdio[b]] = [b, a];
    await sh(`echo to-b >/dev/fd/${a}; echo to-a >/dev/fd/${b}`, { stdio }).exit;
    [a, b].forEach(closeSync);
    expect(paths.map((path) => readFileSync(path, "utf8"))).toEqual(["to-a\n", "to-b\n"]);
  });

  test.each([true, false])("hasOwnSession: %s", async (hasOwnSession) => {
    const child = sh("ps -o pgid= -p $$", { hasOwnSession });
    expect(Number(await text(child.outputs[0])) === child.pid).toBe(hasOwnSession);
  });

  test("a hundred children that end together are all reaped", async () => {
    const exits = await Promise.all(Array.from({ length: 100 }, (_, at) => sh(`exit ${at}`, { stdio: [] }).exit));
    expect(exits.map(({ status }) => status)).toEqual([...Array(100).keys()]);
  });

  test("the guardian makes real pipes, and ends a tree that it knows only by its tag", async () => {
    const guardian = new Guardian(processes);
    const [{ reader, writer }] = await guardian.makePipes(1);
    const environment = { PATH: process.env.PATH, __fnsh_worker: `tag${process.pid}` };
    const child = sh("echo up >/dev/stdout; exec sleep 60", { environment, stdio: ["ignore", writer, "ignore"] });
    closeSync(writer);
    const said = text(new Socket({ fd: reader, writable: false }));
    await poll(() => readFileSync(`/proc/${child.pid}/comm`, "utf8") === "sleep\n");
    await guardian.end(`:tag${process.pid}`);
    await guardian.dismiss();
    expect([await said, await child.exit]).toEqual(["up\n", { status: 143 }]);
  });
});
