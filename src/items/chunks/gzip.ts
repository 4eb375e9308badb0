import { createGunzip } from "node:zlib";
import { describeError, errorCode, FnshError } from "../../base/errors.js";

const CHUNK_BYTES = 256 * 1024;

/**
 * The contents of all the members of a gzip file. zlib runs only a chunk ahead of the reader, so memory does not grow
 * with how far the data expands.
 */
export async function* gunzip(head: Buffer, rest: AsyncIterable<Buffer>, name: string): AsyncGenerator<Buffer> {
  const stream = createGunzip({ chunkSize: CHUNK_BYTES });
  let wake = (): void => {};
  let written = 0;
  for (const event of ["readable", "error", "end"]) stream.on(event, () => wake());

  async function* drain(isDone: () => boolean): AsyncGenerator<Buffer> {
    for (;;) {
      const chunk: Buffer | null = stream.read();
      if (chunk) yield chunk;
      else if (stream.errored) throw new FnshError(`${name} ${describeFault(stream.errored)}`);
      else if (isDone()) return;
      else await new Promise<void>((resolve) => (wake = resolve));
    }
  }

  /** A source reuses a chunk's memory, so zlib must be through with it before the next is read. */
  async function* feed(chunk: Buffer): AsyncGenerator<Buffer> {
    // zlib ends at a zero after a member, as tapes pad with those. Anything else there would be lost.
    if (written === stream.bytesWritten) {
      let isTaken = false;
      stream.write(chunk, () => {
        isTaken = true;
        wake();
      });
      yield* drain(() => isTaken);
    }
    const unread = chunk.subarray(Math.max(0, stream.bytesWritten - written));
    written += chunk.length;
    if (unread.some((byte) => byte !== 0)) throw new FnshError(`${name} has other data after the end of its gzip`);
  }

  try {
    yield* feed(head);
    for await (const chunk of rest) yield* feed(chunk);
    stream.end();
    yield* drain(() => stream.readableEnded);
  } finally {
    stream.destroy();
  }
}

function describeFault(error: Error): string {
  if (errorCode(error) === "Z_BUF_ERROR") return "is cut short: it ends in the middle of its gzip data";
  return `has corrupt gzip data: ${describeError(error)}`;
}
