import { closeSync, openSync } from "node:fs";
import { describeError, errorCode } from "../../base/errors.js";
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

/** Starts a program for each of a slot's items. They all print into the same pipes, as a worker's items do. */
export class ProgramRunner implements Runner {
  readonly isGated = false;
  private readonly output: OutputPipes;
  /** In the environment of all that its items start, by which the guardian finds even those that have left their parent. */
  private readonly tag = randomName();
  private pid: number | undefined;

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

  /** A batch is one item. */
  run(block: ItemBlock, position: number): void {
    const { invocation, place } = this;
    const variables = [
      `FNSH_INDEX=${indexAt(block, position)}`,
      `FNSH_SLOT=${place.slot}`,
      `__fnsh_worker=${this.tag}`,
    ];
    let stdin: number | undefined;
    try {
      stdin = this.openStdin(block, position);
      const spawn = invocation.of(block, position, variables, [stdin, ...this.output.stdio]);
      const pid = this.calls.spawn(spawn, (code, signal) => {
        // A Ctrl-C that the program has answered has reached us too, and must be heard first. That takes a turn's poll.
        if (spawn.leads) this.exited(pid, code, signal);
        else setImmediate(() => this.exited(pid, code, signal));
      });
      this.pid = pid;
      place.guardian.watch(`${pid}:`);
    } catch (error) {
      setImmediate(() => this.failed(error));
    } finally {
      if (stdin !== undefined) closeSync(stdin);
    }
  }

  recall(): void {}

  hold(held: boolean): void {
    this.output.hold(held);
  }

  deferReads(): void {}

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
    await guardian.end(`${pid}:${this.tag}`);
    guardian.release(`:${this.tag}`);
    guardian.release(`${pid}:`);
    this.output.drain();
    this.output.close();
  }

  private openStdin({ items }: ItemBlock, position: number): number | undefined {
    const { feedsStdin, wiring } = this.invocation;
    if (feedsStdin)
      return feedThroughPipe(this.calls, items.bytes.subarray(items.starts[position], items.ends[position]));
    return wiring.readsTerminal ? openSync("/dev/tty", "r") : undefined;
  }

  private exited(pid: number, code: number, signal: number): void {
    if (this.pid !== pid) return;
    this.pid = undefined;
    this.place.guardian.release(`${pid}:`);
    this.output.drain();
    this.conclude(signal === 0 ? code : 128 + signal, deathNotice(signal));
  }

  private failed(error: unknown): void {
    if (SHORTAGES.has(errorCode(error) ?? "")) this.listener.failedToStart(describeError(error));
    else this.conclude(...startFailure(this.invocation.command.path, error));
  }

  private conclude(status: number, message: string | undefined): void {
    const bytes = message === undefined ? undefined : Buffer.from(`${message}\n`);
    if (bytes) this.listener.printed(this.invocation.wiring.mergesStderr ? STDOUT : STDERR, bytes, 0, bytes.length);
    this.listener.itemEnded(status);
    this.listener.batchEnded(0);
  }
}
