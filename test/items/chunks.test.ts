import { execFileSync } from "node:child_process";
import { closeSync, constants, fstatSync, openSync, readSync, writeFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setImmediate } from "node:timers/promises";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { readChunks } from "../../src/items/chunks/read.js";
import { needs, poll, ROOT, runScript, start, temporaryFolder } from "../support/index.js";

const BYTES = Buffer.from(Array.from({ length: 500_000 }, (_, i) => i % 251));

/** A program that copies stdin to stdout, and exits on SIGTERM from its event loop. */
let copy: string;

beforeAll(() => {
  copy = join(temporaryFolder(), "copy.cjs");
  const contents = `
    import { readChunks } from "./src/items/chunks/read.ts";
    process.on("SIGTERM", () => process.exit(7));
    (async () => {
      for await (const chunk of readChunks(0, { blocking: process.argv[2] === "true" })) {
        await new Promise((resolve) => process.stdout.write(chunk, resolve));
      }
    })();`;
  buildSync({ stdin: { contents, resolveDir: ROOT }, bundle: true, platform: "node", outfile: copy });
});

async function readAll(fd: number, options) {
  const copies = [];
  for await (const chunk of readChunks(fd, options)) copies.push(Buffer.from(chunk));
  return Buffer.concat(copies);
}

function fileOf(bytes: Buffer) {
  const path = join(temporaryFolder(), "file");
  writeFileSync(path, bytes);
  return path;
}

function openFifo() {
  const path = join(temporaryFolder(), "fifo");
  execFileSync("mkfifo", [path]);
  return { reader: openSync(path, constants.O_RDONLY | constants.O_NONBLOCK), writer: openSync(path, "w") };
}

describe.each([true, false])("with blocking %s", (blocking) => {
  test("reads a file from where it stands, and closes it", async () => {
    const fd = openSync(fileOf(BYTES), "r");
    readSync(fd, Buffer.alloc(3));
    expect((await readAll(fd, { blocking })).equals(BYTES.subarray(3))).toBe(true);
    expect(() => fstatSync(fd)).toThrow(/EBADF/);
  });

  test.each([
    ["a socket", 'node "$@"'],
    ["a pipe", 'cat | node "$@"'],
  ])("reads %s", async (_, script) => {
    const { stdoutBytes, stderr } = await runScript(script, { args: [copy, `${blocking}`], stdin: BYTES });
    expect([stdoutBytes.equals(BYTES), stderr]).toEqual([true, ""]);
  });

  test("reads a device", async () => {
    expect(await readAll(openSync("/dev/null", "r"), { blocking })).toHaveLength(0);
  });

  needs("tmux").test("reads a terminal up to Ctrl-D", async () => {
    const script = `
      tmux -S socket new-session -d "node '$1' $2 >out; echo \\$? >>out"
      tmux -S socket send-keys one Enter two Enter C-d
      until [ "$(wc -l <out)" = 3 ]; do sleep 0.05; done 2>/dev/null
      cat out`;
    expect((await runScript(script, { args: [copy, `${blocking}`] })).stdout).toBe("one\ntwo\n0\n");
  });

  test("waits for a pipe that was left non-blocking", async () => {
    const { reader, writer } = openFifo();
    const all = readAll(reader, { blocking });
    await setImmediate();
    writeSync(writer, "late");
    closeSync(writer);
    expect(`${await all}`).toBe("late");
  });

  test.each([
    ["a directory", () => openSync(temporaryFolder(), "r"), "it is a directory"],
    ["a closed descriptor", () => 9999, "it is closed, or open only for writing"],
    ["a file open for writing", () => openSync(fileOf(BYTES), "a"), "it is closed, or open only for writing"],
  ])("names the trouble with %s", async (_, open, reason) => {
    const message = `cannot read the list: ${reason}`;
    await expect(readAll(open(), { blocking, name: "the list" })).rejects.toMatchObject({ name: "FnshError", message });
  });
});

describe("without blocking", () => {
  test("the process can exit while its input is silent", async () => {
    const { child, stdout, result } = start([process.execPath, copy, "false"]);
    child.stdin.write("a");
    await poll(() => stdout() === "a");
    child.kill("SIGTERM");
    expect((await result).status).toBe(7);
  });

  test("the event loop turns while a file is read", async () => {
    const all = readAll(openSync(fileOf(BYTES), "r"), { blocking: false });
    expect(await Promise.race([all, setImmediate("turned")])).toBe("turned");
    await all;
  });

  test("a chunk stays as it is until the next is asked for, and an abort ends a waiting read", async () => {
    const { reader, writer } = openFifo();
    const controller = new AbortController();
    const chunks = readChunks(reader, { blocking: false, signal: controller.signal });
    writeSync(writer, "one");
    const first = await chunks.next();
    writeSync(writer, "two");
    for (let turn = 0; turn < 5; turn++) await setImmediate();
    expect(`${first.value}`).toBe("one");
    expect(`${(await chunks.next()).value}`).toBe("two");
    const waiting = chunks.next();
    controller.abort();
    expect((await waiting).done).toBe(true);
    closeSync(writer);
  });
});
