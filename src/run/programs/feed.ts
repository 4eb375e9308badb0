import { closeSync, writeSync } from "node:fs";
import { Socket } from "node:net";
import type { SystemCalls } from "../../system/calls/system-calls.js";
import { PIPE_BYTES } from "../workers/pipe-reader.js";

/** A pipe from which a program reads these bytes. A usual block fits in it whole, so nobody has to wait for the other. */
export function feedThroughPipe(calls: SystemCalls, bytes: Buffer): number {
  const { reader, writer } = calls.makePipe("writer");
  if (bytes.length > PIPE_BYTES.usual) calls.growPipe(writer, Math.min(bytes.length, PIPE_BYTES.most));
  // An empty pipe takes at least a page, and a write that does not block takes only what fits.
  const written = writeSync(writer, bytes);
  if (written === bytes.length) closeSync(writer);
  // The program is free to stop reading, or to leave that to a child that outlives the block's memory.
  else
    new Socket({ fd: writer, readable: false, writable: true })
      .on("error", () => {})
      .unref()
      .end(Buffer.from(bytes.subarray(written)));
  return reader;
}
