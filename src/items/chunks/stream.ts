import { type OnReadOpts, Socket, type SocketConstructorOpts } from "node:net";
import { isatty, ReadStream } from "node:tty";
import type { Source } from "./source.js";

/**
 * Reads a pipe, socket or terminal through the event loop. A read in Node's thread pool cannot be called off,
 * and would keep the process from exiting for as long as its input is silent.
 */
export function openStreamSource(fd: number, buffer: Buffer, signal?: AbortSignal): Source {
  let waiting: { resolve(length: number): void; reject(error: Error): void } | undefined;
  const options: SocketConstructorOpts & { onread: OnReadOpts } = {
    onread: {
      buffer,
      callback(length: number): boolean {
        waiting?.resolve(length);
        // Pause, for the buffer is in use until the next read.
        return false;
      },
    },
  };
  const stream = isatty(fd) ? new ReadStream(fd, options) : new Socket({ ...options, fd, writable: false });
  const close = (): void => {
    signal?.removeEventListener("abort", close);
    stream.destroy();
  };
  signal?.addEventListener("abort", close);
  stream.pause();
  stream.on("error", (error) => waiting?.reject(error));
  for (const event of ["end", "close"]) stream.on(event, () => waiting?.resolve(0));
  return {
    read: () =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        stream.resume();
      }),
    close,
  };
}
