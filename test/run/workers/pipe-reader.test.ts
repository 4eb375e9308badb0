import { execFileSync } from "node:child_process";
import { closeSync, constants, openSync, writeSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { PipeReader } from "../../../src/run/workers/pipe-reader.js";
import { temporaryFolder } from "../../support/index.js";

const READS = 1000;

/** Plays a worker that prints at a steady rate until its pipe is full. No time passes: the delays are only added up. */
function play(pipeBytes: number, bytesPerMs: number) {
  const path = join(temporaryFolder(), "pipe");
  execFileSync("mkfifo", [path]);
  let received = 0;
  const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  const writer = openSync(path, "w");
  const reader = new PipeReader(descriptor, (chunk) => (received += chunk.length));
  const timers = vi.spyOn(globalThis, "setTimeout");
  onTestFinished(() => {
    timers.mockRestore();
    reader.close();
    closeSync(writer);
  });
  let elapsedMs = 0;
  for (let read = 0; read < READS; read++) {
    timers.mockClear();
    reader.deferReads(1000);
    const delayMs = timers.mock.calls[0]?.[1] ?? 0.1;
    elapsedMs += delayMs;
    writeSync(writer, Buffer.alloc(Math.min(pipeBytes, Math.ceil(delayMs * bytesPerMs))));
    reader.wake();
    reader.drain();
  }
  return { shareOfFullSpeed: received / (elapsedMs * bytesPerMs), bytesPerRead: received / READS };
}

test.each([100, 1000, 5000])("delays hardly slow a worker that prints %i KB/s into a pipe of 8 KiB", (rate) => {
  expect(play(8 * 1024, rate).shareOfFullSpeed).toBeGreaterThan(0.9);
});

test.each([1000, 5000, 20_000])("a pipe of 64 KiB is read in long chunks at %i KB/s", (rate) => {
  expect(play(64 * 1024, rate).bytesPerRead).toBeGreaterThan(20 * 1024);
});
