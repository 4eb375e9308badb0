import { closeSync } from "node:fs";
import type { Guardian } from "../../system/guardian.js";
import type { Pipe } from "../../system/processes.js";
import { relay } from "../../system/relay.js";
import { STDERR, STDOUT, type Stream } from "../events.js";
import { within } from "../within.js";
import type { Wiring } from "./descriptors.js";
import { PIPE_BYTES, PipeReader } from "./pipe-reader.js";

const LINGER_MS = 200;

/** The pipes on which a runner's stdout and stderr come. They are one, if the streams are merged. */
export class OutputPipes {
  readonly readers: readonly PipeReader[];
  private writers: readonly number[];

  constructor(
    pipes: readonly Pipe[],
    private readonly guardian: Guardian,
    private readonly wiring: Wiring,
    receive: Receive,
  ) {
    this.writers = pipes.map(({ writer }) => writer);
    this.readers = pipes.map(({ reader }, place) => {
      let hasGrown = false;
      return new PipeReader(reader, (chunk) => {
        // Only a pipe that fills up is made larger, since a user's pipes share one allowance.
        if (!hasGrown && chunk.length >= PIPE_BYTES.usual / 2) {
          hasGrown = true;
          // Our own stdout is the next to fill up, if it is a pipe and the bytes go there.
          for (const pipe of place === 0 && wiring.lateStdout === STDOUT ? [reader, STDOUT] : [reader])
            guardian.processes.calls?.growPipe(pipe, PIPE_BYTES.most);
        }
        receive(place === 0 ? STDOUT : STDERR, chunk);
      });
    });
  }

  /** For a child's stdout and stderr. */
  get stdio(): [number, number] {
    return [this.writers[0], this.writers[this.writers.length - 1]];
  }

  /** Once no further child needs them. A pipe cannot end before that. */
  closeWriters(): void {
    this.writers.forEach(closeSync);
    this.writers = [];
  }

  hold(held: boolean): void {
    for (const reader of this.readers) reader.hold(held);
  }

  /** Reads, at once, all that has been written so far. */
  drain(): void {
    const { calls } = this.guardian.processes;
    // To ask first is much cheaper than the exception of a read that finds nothing.
    for (const reader of this.readers)
      if (reader.isOpen && calls?.hasBytes(reader.descriptor) !== false) reader.drain();
  }

  async awaitEnd(): Promise<void> {
    await Promise.all(this.readers.map((reader) => reader.awaitEnd()));
  }

  /** Waits a moment for background jobs, and leaves the rest of what they print unread. */
  async linger(): Promise<void> {
    await within(LINGER_MS, this.awaitEnd());
    this.hold(true);
  }

  /** Leaves the pipes that are still open to processes that pass them on to our own streams. */
  handOver(): void {
    for (const [place, reader] of this.readers.entries())
      if (reader.isOpen)
        relay(this.guardian.processes, reader.descriptor, (place === 0 && this.wiring.lateStdout) || STDERR);
    this.close();
  }

  close(): void {
    this.closeWriters();
    for (const reader of this.readers) reader.close();
  }
}

type Receive = (stream: Stream, chunk: Buffer) => void;
