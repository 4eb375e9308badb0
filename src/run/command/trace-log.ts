import { closeSync } from "node:fs";
import { setTimeout } from "node:timers/promises";
import type { ByteString } from "../../base/bytes.js";
import { type FnshError, OutputClosed } from "../../base/errors.js";
import { toExactText } from "../../base/exact-text.js";
import { readEnvironment } from "../../base/invocation.js";
import { IS_WINDOWS, notOnWindows } from "../../base/windows.js";
import { JsonLinesLog } from "../../items/json-lines-log.js";
import { writeAll } from "../../items/output.js";
import { Guardian } from "../../system/guardian.js";
import { nodeProcesses } from "../../system/node-processes.js";
import { currentFolder } from "../folders.js";
import { PipeReader } from "../workers/pipe-reader.js";

const VERSION = 1;
const LOGGED_LINES = 10;
const LOGGED_BYTES = 4096;
/** How long to wait for the output of a command's background jobs. */
const LINGER_MS = 200;

type Logged = (words: readonly ByteString[], run: (streams: readonly number[]) => Promise<number>) => Promise<number>;

/** Opens the log at once, so that no command runs which could not be logged. */
export function openTraceLog(file: ByteString): Logged {
  if (IS_WINDOWS) throw notOnWindows("trace --log needs a shell");
  const log = new JsonLinesLog(file);
  return async (words, run) => {
    const guardian = new Guardian(nodeProcesses);
    const pipes = await guardian.makePipes().finally(() => guardian.dismiss());
    const taps = pipes.map((pipe, position) => new Tap(pipe.reader, position + 1));
    const folder = toExactText(currentFolder(readEnvironment()));
    const start = new Date();
    const record = async (status: number): Promise<void> => {
      const duration = (Date.now() - start.getTime()) / 1000;
      for (const pipe of pipes) closeSync(pipe.writer);
      const problems = await Promise.all(taps.map((tap) => tap.finish()));
      const [stdout, stderr] = taps.map((tap) => tap.firstLines());
      log.append([
        { version: VERSION, words: words.map(toExactText), folder, start, duration, status, stdout, stderr },
      ]);
      for (const problem of problems) if (problem && !(problem instanceof OutputClosed)) throw problem;
    };
    const status = await run(pipes.map((pipe) => pipe.writer)).catch(async (error: FnshError) => {
      await record(error.status);
      throw error;
    });
    await record(status);
    return status;
  };
}

/** Passes a pipe on to one of our streams, and remembers how it began. */
class Tap {
  private readonly reader: PipeReader;
  private start: ByteString = "";
  private writing: Promise<void> = Promise.resolve();
  private problem: unknown;

  constructor(pipe: number, stream: number) {
    this.reader = new PipeReader(pipe, (chunk) => {
      this.start += chunk.toString("latin1", 0, LOGGED_BYTES - this.start.length);
      const copy = Buffer.from(chunk);
      this.reader.hold(true);
      this.writing = this.writing
        .then(() => writeAll(stream, copy, false))
        .then(
          () => this.reader.hold(false),
          (error) => {
            // The command then meets the closed pipe itself.
            this.problem ??= error;
            this.reader.close();
          },
        );
    });
  }

  /** Resolves to the error that stopped it, if one did. */
  async finish(): Promise<unknown> {
    this.reader.drain();
    await this.writing;
    await Promise.race([this.reader.awaitEnd(), setTimeout(LINGER_MS)]);
    this.reader.close();
    await this.writing;
    return this.problem;
  }

  firstLines(): string[] {
    return this.start === "" ? [] : this.start.replace(/\n$/, "").split("\n", LOGGED_LINES).map(toExactText);
  }
}
