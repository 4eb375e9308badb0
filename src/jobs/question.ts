import { closeSync, constants, openSync, readSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type ByteString, toBuffer } from "../base/bytes.js";
import { errorCode } from "../base/errors.js";

const POLL_MS = 30;

/** Gives the line that the user types. It is empty at the terminal's end, and once the question is withdrawn. */
export async function askOnTerminal(question: ByteString, isWithdrawn: () => boolean): Promise<string> {
  writeFileSync("/dev/tty", toBuffer(question));
  const answer = await readLine(isWithdrawn);
  if (answer === "") writeFileSync("/dev/tty", "\n");
  return answer;
}

/** By polling, since a read that waits could not be taken back, and a stream would read on into the item's input. */
async function readLine(isWithdrawn: () => boolean): Promise<string> {
  const terminal = openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
  const line = Buffer.alloc(4096);
  try {
    for (; !isWithdrawn(); await sleep(POLL_MS)) {
      try {
        return line.toString("latin1", 0, readSync(terminal, line));
      } catch (error) {
        if (errorCode(error) !== "EAGAIN") break;
      }
    }
    return "";
  } finally {
    closeSync(terminal);
  }
}
