import { closeSync, openSync } from "node:fs";
import { describeError, errorCode, OutputClosed } from "../../base/errors.js";
import { type ItemBlock, indexAt } from "../../base/item-block.js";
import type { SystemCalls } from "../../system/calls/system-calls.js";
import type { Pipe } from "../../system/processes.js";
import { randomName } from "../../system/temporary.js";
import { STDERR, STDOUT } from "../events.js";
import { OutputPipes } from "../workers/output-pipes.js";
import type { Runner, RunnerListener, RunnerPlace } from "../workers/runner.js";
import { feedThroughPipe } from "./feed.js";
import type { Invocation } from "./invocation.js";
import { deathNotice, startFailure } from "./messages.js";

/** The machine has run short, so the item is none the worse and waits for fewer jobs. */
const SHORTAGES = new Set(["EAGAIN", "ENOMEM", "EMFILE", "ENFILE"]);

/** Too short for a person to notice. To pass each outcome on by itself would cost a third as much as a small program. */
const REPORT_MS = 30;

interface Batch {
  readonly block: ItemBlock;
  /** The item that runs now, or is next to. */
  position: number;
  to: number;
  /** Of the items that have ended, and are yet to be reported. */
  readonly statuses: number[];
  /** The next item waits until we are no longer held. */
  isPaused?: boolean;
}

/** Starts a program for each of a slot's items. They all print into the same pipes, as a worker's items do. */
export class ProgramRunner implements Runner {
  readonly isGated = true;
  private readonly output: OutputPipes;
  /** In the environment of all that its items start, by which the guardian finds even those that have left their parent. */
  private readonly tag = randomName();
  private batch: Batch | undefined;
  private pid: number | undefined;
  private isHeld = false;
  private nextReport: NodeJS.Timeout | undefined;

  constructor(
    private readonly invocation: Invocation,
    private readonly calls: SystemCalls,
    private readonly place: RunnerPlace,
    pipes: readonly Pipe[],
    private readonly listener: RunnerListener,
  ) {
    this.output = new OutputPipes(pipes, place.guardian, invocation.wiring, (stream, chunk) => {
      listener.printed(stream, chunk, 0, chunk.length);
      listener.caughtUp();
    });
    place.guardian.watch(`:${this.tag}`);
    setImmediate(listener.ready);
  }

  run(block: ItemBlock, from: number, to: number): void {
    this.batch = { block, position: from, to, statuses: [] };
    this.startItem(this.batch);
  }

  recall(): void {
    if (this.batch) this.batch.to = this.batch.position + 1;
    this.report();
  }

  hold(held: boolean): void {
    const { batch } = this;
    this.isHeld = held;
    this.output.hold(held);
    if (held || !batch?.isPaused) return;
    batch.isPaused = false;
    setImmediate(() => this.startItem(batch));
  }

  deferReads(milliseconds: number): void {
    this.output.readers[0].deferReads(milliseconds);
  }

  retire(): Promise<void> {
    this.output.closeWriters();
    this.hold(false);
    return this.output.awaitEnd();
  }

  linger(): Promise<void> {
    this.retire();
    return this.output.linger();
  }

  async release(): Promise<void> {
    this.place.guardian.release(`:${this.tag}`);
    this.output.handOver();
  }

  async end(): Promise<void> {
    const { guardian } = this.place;
    const { pid = "" } = this;
    // Whatever the program exits with from now on, it has not finished its item.
    this.pid = undefined;
    this.report();
    this.batch = undefined;
    await guardian.end(`${pid}:${this.tag}`);
    guardian.release(`:${this.tag}`);
    guardian.release(`${pid}:`);
    this.output.drain();
    this.output.close();
  }

  private startItem(batch: Batch): void {
    const { invocation, place } = this;
    const { block, position } = batch;
    if (this.batch !== batch) return;
    const variables = [
      `FNSH_INDEX=${indexAt(block, position)}`,
      `FNSH_SLOT=${place.slot}`,
      `__fnsh_worker=${this.tag}`,
    ];
    let stdin: number | undefined;
    try {
      stdin = this.openStdin(block, position);
      const spawn = invocation.of(block, position, variables, [stdin, ...this.output.stdio]);
      this.pid = this.calls.spawn(spawn, (status, signal) => {
        if (place.sentinel) place.sentinel.afterSignals(() => this.exited(batch, status, signal));
        else this.exited(batch, status, signal);
      });
      place.guardian.watch(`${this.pid}:`);
    } catch (error) {
      setImmediate(() => this.failed(batch, error));
    } finally {
      if (stdin !== undefined) closeSync(stdin);
    }
  }

  private openStdin({ items }: ItemBlock, position: number): number | undefined {
    const { feedsStdin, wiring } = this.invocation;
    if (feedsStdin)
      return feedThroughPipe(this.calls, items.bytes.subarray(items.starts[position], items.ends[position]));
    return wiring.readsTerminal ? openSync("/dev/tty", "r") : undefined;
  }

  private exited(batch: Batch, status: number, signal: number): void {
    if (this.batch !== batch) return;
    this.place.guardian.release(`${this.pid}:`);
    this.pid = undefined;
    this.endItem(batch, status, deathNotice(signal));
  }

  private failed(batch: Batch, error: unknown): void {
    if (this.batch !== batch) return;
    if (SHORTAGES.has(errorCode(error) ?? "")) this.listener.failedToStart(describeError(error));
    else this.endItem(batch, ...startFailure(this.invocation.command.path, error));
  }

  private endItem(batch: Batch, status: number, message: string | undefined): void {
    const { wiring, gathersOutput } = this.invocation;
    if (status !== 0 && wiring.direct.includes(STDOUT) && this.calls.hasLostReader(STDOUT)) {
      this.listener.fail(new OutputClosed());
      return;
    }
    if (message !== undefined) {
      const bytes = Buffer.from(`${message}\n`);
      this.output.drain();
      this.listener.printed(wiring.mergesStderr ? STDOUT : STDERR, bytes, 0, bytes.length);
    }
    batch.statuses.push(status);
    const isLast = ++batch.position >= batch.to;
    if (isLast || gathersOutput) this.report();
    else this.nextReport ??= setTimeout(() => this.report(), REPORT_MS);
    // A report may have ended us.
    if (this.batch !== batch) return;
    if (isLast) {
      this.batch = undefined;
      this.output.readers[0].wake();
      this.listener.batchEnded(0);
    } else if (this.isHeld) batch.isPaused = true;
    else this.startItem(batch);
  }

  /** What an item has printed is in the pipes by the time that it has ended, and must be told before its status. */
  private report(): void {
    clearTimeout(this.nextReport);
    this.nextReport = undefined;
    if (!this.batch?.statuses.length) return;
    const statuses = this.batch.statuses.splice(0);
    this.output.drain();
    for (const status of statuses) this.listener.itemEnded(status);
    this.listener.caughtUp();
  }
}
