import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, existsSync, fchmodSync, realpathSync } from "node:fs";
import { Readable, type Writable } from "node:stream";
import { describeError } from "../../base/errors.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { STDERR, STDOUT, type Stream } from "../events.js";
import { exitStatus } from "../exit-status.js";
import { randomName } from "../temporary.js";
import type { Layout } from "./descriptors.js";
import type { Guardian, Pipe } from "./guardian.js";
import { PipeReader } from "./pipe-reader.js";
import { relay } from "./relay.js";

export interface ConnectionListener {
  /** `chunk` is reused after the call. */
  received(stream: Stream, chunk: Buffer): void;
  /** `problem` says why it could not be started. */
  exited(status: number, problem?: string): void;
}

const GATE_OPEN = 0o4600;
const GATE_CLOSED = 0o600;

/** A worker's process and its pipes: the shell itself, or the launcher that leads to one. */
export class Connection {
  /** Its name to the guardian; empty if it never started. */
  readonly tree: string;
  readonly gone: Promise<unknown>;
  readonly readers: readonly PipeReader[];
  private readonly child: ChildProcess;

  constructor(
    [program, ...args]: readonly string[],
    [out, error]: [Pipe, Pipe],
    layout: Layout,
    guardian: Guardian,
    listener: ConnectionListener,
  ) {
    // Its processes are known by this, wherever they have moved.
    const tag = randomName();
    const read = (pipe: Pipe, stream: Stream): PipeReader =>
      new PipeReader(pipe.reader, (chunk) => listener.received(stream, chunk));
    this.readers = layout.mergesStderr ? [read(out, STDOUT)] : [read(out, STDOUT), read(error, STDERR)];
    this.setGate(true);
    try {
      this.child = spawn(program, args, {
        // In our own process group a lambda can ask for a password, and Ctrl-Z stops it.
        detached: !hasControllingTerminal(),
        // dash complains in the name that it was started by.
        argv0: args.length === 0 && isDash(program) ? "lambda" : program,
        env: { ...process.env, ...sourceNameFor(program), __fnsh_worker: tag },
        stdio: ["pipe", out.writer, layout.mergesStderr ? out.writer : error.writer, ...layout.extra],
      });
    } catch (failure) {
      this.stopReading();
      throw failure;
    } finally {
      closeSync(out.writer);
      closeSync(error.writer);
      if (layout.mergesStderr) closeSync(error.reader);
    }
    if (layout.stdin) feed(layout.stdin, this.child.stdio[3 + layout.extra.indexOf("pipe")] as Writable);
    this.tree = this.child.pid === undefined ? "" : `${this.child.pid}:${tag}`;
    if (this.tree) guardian.watch(this.tree);
    this.child.stdin?.on("error", () => {});
    this.child.on("error", (failure) => listener.exited(127, `${program}: ${describeError(failure)}`));
    this.child.on("exit", (code, signal) => listener.exited(exitStatus(code, signal)));
    this.gone = new Promise((resolve) => this.child.on("exit", resolve).on("error", resolve));
  }

  send(bytes: Buffer): void {
    if (this.child.stdin?.writable) this.child.stdin.write(bytes);
  }

  endInput(): void {
    this.child.stdin?.end();
  }

  /** Reads, at once, all that has been written so far. */
  drain(): void {
    for (const reader of this.readers) reader.drain();
  }

  stopReading(): void {
    for (const reader of this.readers) reader.close();
  }

  /** Leaves the pipes that are still open to processes that pass them on to these streams of ours. */
  handOver(streams: readonly number[]): void {
    for (const [place, reader] of this.readers.entries()) if (reader.isOpen) relay(reader.descriptor, streams[place]);
    this.stopReading();
    this.child.stdin?.destroy();
    this.child.unref();
  }

  /** Signals this one process. The rest of its tree is the guardian's to end. */
  kill(signal: NodeJS.Signals): void {
    this.child.kill(signal);
  }

  setGate(isOpen: boolean): void {
    try {
      if (this.readers[0].isOpen) fchmodSync(this.readers[0].descriptor, isOpen ? GATE_OPEN : GATE_CLOSED);
    } catch {
      // The worker then finds no gate, and says so when it is ready.
    }
  }
}

/** The lambda is free to stop reading. Whoever gave the bytes hears of a fault in them. */
function feed(bytes: AsyncIterable<Buffer>, pipe: Writable): void {
  Readable.from(bytes)
    .on("error", () => pipe.destroy())
    .pipe(pipe.on("error", () => {}));
}

/** A BASH_SOURCE from the environment is an ordinary variable, so the worker can name its source. A start-up file needs the real one. */
function sourceNameFor(program: string): NodeJS.ProcessEnv {
  return /(?:^|\/)bash[^/]*$/.test(program) && !process.env.BASH_ENV ? { BASH_SOURCE: "lambda" } : {};
}

function isDash(program: string): boolean {
  return existsSync(program) && realpathSync(program).endsWith("/dash");
}
