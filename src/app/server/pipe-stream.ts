import { Readable } from "node:stream";
import { WatchedReader } from "../../items/chunks/watched-reader.js";

/** Shared by all streams: each copies its chunk before the next read. */
const READ_BUFFER = Buffer.allocUnsafeSlow(64 * 1024);

/** The bytes of a named pipe that has had its writer. The descriptor is closed with the stream. */
export function pipeStream(descriptor: number): Readable {
  const reader = new WatchedReader(descriptor, READ_BUFFER, (length) => {
    if (!stream.push(Buffer.from(READ_BUFFER.subarray(0, length)))) reader.pause();
  });
  const stream = new Readable({
    read: () => reader.resume(),
    destroy(error, done): void {
      reader.close();
      done(error);
    },
  });
  reader.awaitEnd().then((error) => (error ? stream.destroy(error) : stream.push(null)));
  return stream;
}
