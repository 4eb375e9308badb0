import { closeSync, fstatSync, read, readSync } from "node:fs";
import { describeError, errorCode, FnshError } from "../../base/errors.js";
import { isConsole } from "../../base/windows.js";
import type { Source } from "./source.js";

const CHUNK_BYTES = 64 * 1024;
/** Where nothing else waits for its turn, longer chunks spread the cost of each thinner. */
const BLOCKING_CHUNK_BYTES = 256 * 1024;

export interface ReadOptions {
  /** Nothing else waits on the event loop, so a read may hold it up. That is the fastest way to read. */
  readonly blocking: boolean;
  /** What an error calls the input. */
  readonly name?: string;
  /** Ends the chunks early, even while a read of a pipe or terminal is waiting. */
  readonly signal?: AbortSignal;
}

/**
 * The bytes of a descriptor as they arrive. Each chunk's memory is reused for the next, and nothing is read before
 * it is asked for. A descriptor other than the standard three is closed when the chunks end.
 */
export async function* readChunks(fd: number, options: ReadOptions): AsyncGenerator<Buffer, void> {
  const { blocking, name = "the input", signal } = options;
  const buffer = Buffer.allocUnsafeSlow(blocking ? BLOCKING_CHUNK_BYTES : CHUNK_BYTES);
  let source: Source | undefined;
  try {
    source = blocking && !isConsole(fd) ? directSource(fd, buffer) : await politeSource(fd, buffer, signal);
    while (!signal?.aborted) {
      let length: number;
      try {
        length = await source.read();
      } catch (error) {
        // Windows ends a pipe with an error.
        if (errorCode(error) === "EOF") return;
        // Another program has made the descriptor non-blocking. The event loop can wait for it without spinning.
        if (errorCode(error) === "EAGAIN") source = await streamSource(fd, buffer, signal);
        else if (errorCode(error) !== "EINTR") throw error;
        continue;
      }
      if (length === 0) return;
      yield buffer.subarray(0, length);
    }
  } catch (error) {
    throw new FnshError(`cannot read ${name}: ${REASONS[errorCode(error) ?? ""] ?? describeError(error)}`);
  } finally {
    source?.close();
  }
}

const REASONS: Record<string, string> = {
  EISDIR: "it is a directory",
  EBADF: "it is closed, or open only for writing",
  ENOTCONN: "it is closed, or open only for writing",
  ECONNRESET: "the connection was reset",
};

function directSource(fd: number, buffer: Buffer): Source {
  return {
    read: () => readSync(fd, buffer, 0, buffer.length, null),
    close(): void {
      try {
        if (fd > 2) closeSync(fd);
      } catch {
        // The read has already reported a descriptor that was never open.
      }
    },
  };
}

/** A source that keeps the event loop turning, so that workers and signals are served. */
async function politeSource(fd: number, buffer: Buffer, signal?: AbortSignal): Promise<Source> {
  const stats = fstatSync(fd);
  const direct = directSource(fd, buffer);
  if (stats.isFIFO() || stats.isSocket()) return streamSource(fd, buffer, signal);
  if (!stats.isCharacterDevice()) {
    return { ...direct, read: () => new Promise((resolve) => setImmediate(resolve)).then(direct.read) };
  }
  if ((await import("node:tty")).isatty(fd)) return streamSource(fd, buffer, signal);
  const readInThread = (): Promise<number> =>
    new Promise((resolve, reject) => {
      read(fd, buffer, 0, buffer.length, null, (error, length) => (error ? reject(error) : resolve(length)));
    });
  return { ...direct, read: readInThread };
}

async function streamSource(fd: number, buffer: Buffer, signal?: AbortSignal): Promise<Source> {
  return (await import("./stream.js")).openStreamSource(fd, buffer, signal);
}
