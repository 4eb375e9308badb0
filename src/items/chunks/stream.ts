import type { Source } from "./source.js";
import { WatchedReader } from "./watched-reader.js";

/**
 * Reads a pipe, socket or terminal through the event loop. A read in Node's thread pool cannot be called off,
 * and would keep the process from exiting for as long as its input is silent.
 */
export function openStreamSource(fd: number, buffer: Buffer, signal?: AbortSignal): Source {
  let waiting: { resolve(length: number): void; reject(error: Error): void } | undefined;
  const reader = new WatchedReader(fd, buffer, (length) => {
    // The buffer is in use until the next read.
    reader.pause();
    waiting?.resolve(length);
  });
  const close = (): void => {
    signal?.removeEventListener("abort", close);
    reader.close();
  };
  signal?.addEventListener("abort", close);
  const tellEnd = (error: Error | undefined): void => (error ? waiting?.reject(error) : waiting?.resolve(0));
  reader.awaitEnd().then(tellEnd);
  return {
    read: () =>
      new Promise((resolve, reject) => {
        waiting = { resolve, reject };
        if (reader.isOpen) reader.resume();
        else reader.awaitEnd().then(tellEnd);
      }),
    close,
  };
}
