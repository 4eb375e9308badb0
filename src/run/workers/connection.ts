import { closeSync, fchmodSync } from "node:fs";
import { STDERR, STDOUT, type Stream } from "../events.js";
import type { Layout } from "./descriptors.js";
import type { Guardian, Pipe } from "./guardian.js";
import { PipeReader } from "./pipe-reader.js";
import { relay } from "./relay.js";
import { type Start, spawnWorker, type WorkerProcess } from "./start/process.js";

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
  private readonly child: WorkerProcess;

  constructor(
    command: readonly string[],
    { pipes: [out, error], process: started }: Start,
    layout: Layout,
    guardian: Guardian,
    listener: ConnectionListener,
  ) {
    const read = (pipe: Pipe, stream: Stream): PipeReader =>
      new PipeReader(pipe.reader, (chunk) => listener.received(stream, chunk));
    this.readers = layout.mergesStderr ? [read(out, STDOUT)] : [read(out, STDOUT), read(error, STDERR)];
    this.setGate(true);
    try {
      this.child = started ?? spawnWorker(command, [out, error], layout);
    } catch (failure) {
      this.stopReading();
      throw failure;
    } finally {
      closeSync(out.writer);
      closeSync(error.writer);
      if (layout.mergesStderr) closeSync(error.reader);
    }
    this.tree = this.child.pid === undefined ? "" : `${this.child.pid}:${this.child.tag}`;
    if (this.tree) guardian.watch(this.tree);
    this.child.stdin?.on("error", () => {});
    this.gone = this.child.exit.then(({ status, problem }) => listener.exited(status, problem));
  }

  send(bytes: Buffer): void {
    if (this.child.stdin?.writable) this.child.stdin.write(bytes);
  }

  /** Resolves once the bytes have left, or with false if they never will. */
  deliver(bytes: Buffer): Promise<boolean> {
    const { stdin } = this.child;
    return new Promise((resolve) =>
      stdin?.writable ? stdin.write(bytes, (error) => resolve(!error)) : resolve(false),
    );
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

  setGate(isOpen: boolean): void {
    try {
      if (this.readers[0].isOpen) fchmodSync(this.readers[0].descriptor, isOpen ? GATE_OPEN : GATE_CLOSED);
    } catch {
      // The worker then finds no gate, and says so when it is ready.
    }
  }
}
