import { fstatSync, write } from "node:fs";
import type { ByteList } from "../base/byte-list.js";
import { describeError, errorCode, FnshError, OutputClosed } from "../base/errors.js";
import { GrowingBuffer } from "../base/growing-buffer.js";
import { isConsole, writeStandard } from "../base/windows.js";

export interface OutputOptions {
  /** Nothing else needs the event loop, so a write may wait for a slow reader. */
  readonly blocking: boolean;
  /** Told of a write that failed while nobody was waiting for it. */
  readonly onError: (error: unknown) => void;
  readonly beforeWrite?: (descriptor: number, bytes: Buffer) => void;
}

const FLUSH_BYTES = 32 * 1024;
const RETRY_MS = 2;
const STRIDE_BYTES = 16;

/** Writes to stdout and stderr, in the order given. Small writes are gathered until the event loop is idle. */
export class Output {
  private readonly gathered = new GrowingBuffer();
  private descriptor = 1;
  private writing: Promise<void> = Promise.resolve();
  private idleFlush: NodeJS.Immediate | undefined;
  private readonly mayBlock: boolean[];

  constructor(private readonly options: OutputOptions) {
    this.mayBlock = [0, 1, 2].map(
      (descriptor) => options.blocking || (descriptor > 0 && fstatSync(descriptor).isFile()),
    );
  }

  /** The bytes may be reused once this resolves. */
  async write(descriptor: number, bytes: Buffer): Promise<void> {
    await this.turnTo(descriptor);
    if (bytes.length < FLUSH_BYTES) {
      this.gathered.append(bytes, 0, bytes.length);
      return this.flushSoon();
    }
    this.flush().catch(() => {});
    return this.enqueue(bytes);
  }

  /** Writes entries of a list to stdout, each followed by the terminator. */
  async writeEntries(list: ByteList, from: number, to: number, terminator: number): Promise<void> {
    await this.turnTo(1);
    gatherEntries(this.gathered, list, from, to, terminator);
    return this.flushSoon();
  }

  /** Resolves when all that was given has been written. */
  flush(): Promise<void> {
    const { gathered } = this;
    return gathered.length === 0 ? this.writing : this.enqueue(gathered.take());
  }

  private async turnTo(descriptor: number): Promise<void> {
    await (descriptor === this.descriptor ? this.writing : this.flush());
    this.descriptor = descriptor;
  }

  private async flushSoon(): Promise<void> {
    const { gathered } = this;
    if (gathered.length >= FLUSH_BYTES) {
      // No copy is needed, since the caller waits.
      const bytes = gathered.bytes.subarray(0, gathered.length);
      gathered.length = 0;
      return this.enqueue(bytes);
    }
    this.idleFlush ??= setImmediate(() => {
      this.idleFlush = undefined;
      this.flush().catch(this.options.onError);
    });
  }

  private enqueue(bytes: Buffer): Promise<void> {
    const { descriptor } = this;
    this.writing = this.writing.then(() => {
      this.options.beforeWrite?.(descriptor, bytes);
      return writeAll(descriptor, bytes, this.mayBlock[descriptor]);
    });
    return this.writing;
  }
}

/** Writes all of `bytes`, however slow the reader, or throws an error that says why not. */
export async function writeAll(descriptor: number, bytes: Buffer, blocking = true): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    try {
      const rest = bytes.subarray(done);
      done +=
        blocking || isConsole(descriptor) ? writeStandard(descriptor, rest) : await writeInBackground(descriptor, rest);
    } catch (error) {
      const code = errorCode(error);
      if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") throw new OutputClosed();
      if (code === "EBADF") throw new FnshError("cannot write the output: it is closed, or open only for reading");
      if (code !== "EAGAIN" && code !== "EINTR")
        throw new FnshError(`cannot write the output: ${describeError(error)}`);
      // Another process has made the descriptor non-blocking.
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

function writeInBackground(descriptor: number, bytes: Buffer): Promise<number> {
  return new Promise((resolve, reject) =>
    write(descriptor, bytes, (error, written) => (error ? reject(error) : resolve(written))),
  );
}

/** Appends entries of a list, each followed by the terminator. */
export function gatherEntries(
  into: GrowingBuffer,
  { bytes, starts, ends }: ByteList,
  from: number,
  to: number,
  terminator: number,
): void {
  if (from === to) return;
  // Entries lie in order, so this is room for all of them, and for the last stride of a copy to overshoot.
  into.reserve(ends[to - 1] - starts[from] + (to - from) + STRIDE_BYTES);
  const target = new DataView(into.bytes.buffer, into.bytes.byteOffset, into.bytes.length);
  const source = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const lastStride = bytes.length - STRIDE_BYTES;
  let at = into.length;
  for (let entry = from; entry < to; entry++) {
    const start = starts[entry];
    let end = ends[entry];
    // Neighbours with the terminator between them go in one copy.
    while (entry + 1 < to && starts[entry + 1] === end + 1 && bytes[end] === terminator) end = ends[++entry];
    if (end - start > 256 || end > lastStride) bytes.copy(into.bytes, at, start, end);
    else copyStrides(source, start, end, target, at);
    at += end - start;
    target.setUint8(at++, terminator);
  }
  into.length = at;
}

function copyStrides(source: DataView, start: number, end: number, target: DataView, at: number): void {
  for (let from = start, to = at; from < end; from = (from + STRIDE_BYTES) | 0, to = (to + STRIDE_BYTES) | 0) {
    target.setInt32(to, source.getInt32(from, true), true);
    target.setInt32((to + 4) | 0, source.getInt32((from + 4) | 0, true), true);
    target.setInt32((to + 8) | 0, source.getInt32((from + 8) | 0, true), true);
    target.setInt32((to + 12) | 0, source.getInt32((from + 12) | 0, true), true);
  }
}
