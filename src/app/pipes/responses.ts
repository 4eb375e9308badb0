import { constants, open, openSync } from "node:fs";
import type { Readable } from "node:stream";
import { promisify } from "node:util";
import { pipeStream } from "../server/pipe-stream.js";

/**
 * Gives a function that waits for the program to open the pipe. Only an open that blocks can tell, on every system,
 * an empty answer from one that has not begun.
 */
export function responsesOn(path: string): () => Promise<Readable> {
  let isWaiting = false;
  process.on("exit", () => {
    try {
      // Node cannot exit while one of its threads waits for a writer.
      if (isWaiting) openSync(path, constants.O_RDWR | constants.O_NONBLOCK);
    } catch {
      // The folder has gone, so nothing but a signal ends the wait.
      process.kill(process.pid, "SIGKILL");
    }
  });
  return async () => {
    isWaiting = true;
    try {
      return pipeStream(await promisify(open)(path, "r"));
    } finally {
      isWaiting = false;
    }
  };
}
