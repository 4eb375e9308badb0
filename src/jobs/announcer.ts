import { type ByteString, toBuffer } from "../base/bytes.js";
import type { Item } from "../base/item-block.js";
import type { BeforeAttempt } from "../run/job.js";
import { askOnTerminal } from "./question.js";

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
    const answer = await askOnTerminal(question, () => this.isClosed);
    this.hasTerminalEnded = answer === "";
    return answer;
  }
}
