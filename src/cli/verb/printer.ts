import { quoteWord } from "../../argv/targets/posix.js";
import { show } from "../../argv/visible.js";
import { entryAt } from "../../base/byte-list.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { printArray } from "../../caller/code.js";
import type { Output } from "../../items/output.js";
import type { JobEvent } from "../../jobs/run.js";
import { STDERR, STDOUT } from "../../run/events.js";
import type { Failure, Results } from "../../verbs/events.js";

export interface ResultFormat {
  readonly terminator: number;
  readonly quotes: boolean;
  /** Results that are items are blocks of lines, which have their terminators already. */
  readonly hasBlocks: boolean;
  /** The calling shell's array that gets the results. */
  readonly into?: string;
}

/** Turns a verb's events into output. */
export class Printer {
  private hasQuoted = false;

  private readonly collected: ByteString[] = [];

  constructor(
    private readonly output: Output,
    private readonly format: ResultFormat,
  ) {}

  async print(event: JobEvent): Promise<void> {
    if (event.kind === "output") await this.output.write(event.stream, event.bytes);
    else if (event.kind === "results") await this.printResults(event);
    else if (event.kind === "failure") await this.printFailure(event);
    else if (event.kind === "preview") await this.output.write(STDOUT, toBuffer(`${event.text}\n`));
  }

  /** After a stop, the caller's array is left as it was. */
  async finish(isStopped: boolean): Promise<void> {
    if (this.hasQuoted) await this.output.write(STDOUT, Buffer.from("\n"));
    await this.output.flush();
    if (this.format.into && !isStopped) await printArray(this.format.into, this.collected);
  }

  private printResults(results: Results): Promise<void> | undefined {
    const { list, from, to, isTerminated } = results;
    if (this.format.into) {
      for (let position = from; position < to; position++) this.collected.push(entryAt(list, position));
      return undefined;
    }
    if (this.format.quotes) return this.printQuoted(results);
    if (this.format.hasBlocks && !isTerminated) return this.printBlocks(results);
    if (!isTerminated) return this.output.writeEntries(list, from, to, this.format.terminator);
    return this.output.write(STDOUT, list.bytes.subarray(list.starts[from], list.ends[to - 1] + 1));
  }

  private async printBlocks({ list, from, to }: Results): Promise<void> {
    for (let position = from; position < to; position++) {
      const end = list.ends[position] - Number(list.bytes[list.ends[position] - 1] === this.format.terminator);
      await this.output.write(STDOUT, list.bytes.subarray(list.starts[position], end));
      await this.output.write(STDOUT, Buffer.of(this.format.terminator));
    }
  }

  private printQuoted({ list, from, to }: Results): Promise<void> {
    let line = "";
    for (let position = from; position < to; position++) {
      line += (this.hasQuoted ? " " : "") + quoteWord(entryAt(list, position), !this.hasQuoted);
      this.hasQuoted = true;
    }
    return this.output.write(STDOUT, toBuffer(line));
  }

  private async printFailure({ item, status, fault: cause, endsRun }: Failure): Promise<void> {
    const fault = cause || (endsRun && `status ${status}, which ends the run`);
    if (!fault) return;
    const shown = show(item.text);
    await this.output.write(
      STDERR,
      Buffer.from(`fnsh: item ${item.index}${fault.includes(shown) ? "" : ` (${shown})`}: ${fault}\n`),
    );
  }
}
