import { closeSync, constants, openSync, readSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { type ByteString, toBuffer } from "../base/bytes.js";
import { errorCode } from "../base/errors.js";
import type { Item } from "../base/item-block.js";
import type { BeforeAttempt } from "../run/job.js";

const POLL_MS = 30;

/** For `--trace` and `--ask`: shows an item's command before it runs. */
export class CommandAnnouncer {
  private isClosed = false;
  private hasTerminalEnded = false;

  constructor(
    private readonly commandFor: (item: Item) => ByteString,
    private readonly asks: boolean,
    /** Resolves when the output so far has been written. */
    private readonly flush: () => Promise<void>,
    private readonly onDeclined: (item: Item) => void,
  ) {}

  readonly announce: BeforeAttempt = async (item, failedTries, say) => {
    const command = this.commandFor(item);
    const isQuestion = this.asks && failedTries === 0;
    await say(toBuffer(isQuestion ? "" : `${command}\n`));
    await this.flush();
    const mayRun = !isQuestion || /^\s*y/i.test(await this.ask(`${command} ? [y/N] `));
    if (!mayRun) this.onDeclined(item);
    return mayRun;
  };

  close(): void {
    this.isClosed = true;
  }

  /** The terminal's end is a no to all that is left. */
  private async ask(question: ByteString): Promise<string> {
    if (this.hasTerminalEnded) return "";
    writeFileSync("/dev/tty", toBuffer(question));
    const answer = await this.readLine();
    this.hasTerminalEnded = answer === "";
    if (this.hasTerminalEnded) writeFileSync("/dev/tty", "\n");
    return answer;
  }

  /** By polling, since a read that waits could not be taken back, and a stream would read on into the item's input. */
  private async readLine(): Promise<string> {
    const terminal = openSync("/dev/tty", constants.O_RDONLY | constants.O_NONBLOCK);
    const line = Buffer.alloc(4096);
    try {
      for (; !this.isClosed; await sleep(POLL_MS)) {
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
}
