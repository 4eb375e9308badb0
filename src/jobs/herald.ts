import { openSync, writeFileSync } from "node:fs";
import { ReadStream } from "node:tty";
import { type ByteString, toBuffer } from "../base/bytes.js";
import type { Item } from "../base/item-block.js";
import type { Herald } from "../run/job.js";

/** For `--trace` and `--ask`: shows an item's command before it runs. */
export class CommandHerald {
  private terminal: ReadStream | undefined;
  private hasTerminalEnded = false;

  constructor(
    private readonly commandFor: (item: Item) => ByteString,
    private readonly asks: boolean,
    /** Resolves when the output so far has been written. */
    private readonly flush: () => Promise<void>,
    private readonly onDeclined: (item: Item) => void,
  ) {}

  readonly announce: Herald = async (item, failedTries, say) => {
    const command = this.commandFor(item);
    const isQuestion = this.asks && failedTries === 0;
    await say(toBuffer(isQuestion ? "" : `${command}\n`));
    await this.flush();
    const mayRun = !isQuestion || /^\s*y/i.test(await this.ask(`${command} ? [y/N] `));
    if (!mayRun) this.onDeclined(item);
    return mayRun;
  };

  close(): void {
    this.terminal?.destroy();
  }

  /** The terminal is open only for the answer, since an item may want it next. Its end is a no to all that is left. */
  private async ask(question: ByteString): Promise<string> {
    if (this.hasTerminalEnded) return "";
    writeFileSync("/dev/tty", toBuffer(question));
    const terminal = new ReadStream(openSync("/dev/tty", "r"));
    this.terminal = terminal;
    const answer = await new Promise<Buffer | undefined>((resolve) => {
      terminal.once("data", (line: Buffer) => {
        terminal.destroy();
        resolve(line);
      });
      for (const end of ["end", "error"]) terminal.once(end, () => resolve(undefined));
    });
    terminal.destroy();
    this.hasTerminalEnded = answer === undefined;
    if (this.hasTerminalEnded) writeFileSync("/dev/tty", "\n");
    return answer?.toString() ?? "";
  }
}
