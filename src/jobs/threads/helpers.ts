import { writeSync } from "node:fs";
import {
  MessageChannel,
  type MessagePort,
  receiveMessageOnPort,
  SHARE_ENV,
  Worker,
  type WorkerOptions,
} from "node:worker_threads";
import { Claims, type Report, type Setup } from "./shared.js";

const SLOTS = 4;
/** Memory that is never written costs nothing. A range that prints more is left to the main thread. */
const SLOT_BYTES = 10 * 1024 * 1024;
const OPTIONS: WorkerOptions = {
  env: SHARE_ENV,
  resourceLimits: { maxYoungGenerationSizeMb: 8, codeRangeSizeMb: 32 },
  // With streams of its own, a thread leaves process.stdout alone, whose first use would make a pipe non-blocking.
  stdout: true,
  stderr: true,
};

interface Helper {
  readonly thread: Worker;
  readonly port: MessagePort;
  readonly slots: readonly SharedArrayBuffer[];
}

/** The main thread's handle on the others. One that fails to start, or dies, only leaves more work for the rest. */
export class Helpers {
  readonly claims = new Claims();
  /** How many of their parts have been of use. */
  used = 0;
  private readonly helpers: Helper[] = [];
  private running = 0;
  private readonly reports = new Map<number, Report & { readonly output: Buffer }>();

  /** With `takeAll`, which is for tests, they get every range but the first, and the main thread waits for them. */
  constructor(readonly takeAll: boolean) {
    if (takeAll) this.claims.claim();
  }

  start(script: string, setup: Omit<Setup, "counters" | "slots" | "port">): void {
    const { port1: port, port2 } = new MessageChannel();
    try {
      const slots = Array.from({ length: SLOTS }, () => new SharedArrayBuffer(SLOT_BYTES));
      const workerData: Setup = { ...setup, counters: this.claims.counters, slots, port: port2 };
      const helper = { thread: new Worker(script, { ...OPTIONS, workerData, transferList: [port2] }), port, slots };
      helper.thread.on(
        "error",
        (error) => process.env.FNSH_DEBUG && writeSync(2, `fnsh: a thread failed: ${error.stack}\n`),
      );
      helper.thread.on("exit", () => this.running--);
      this.helpers.push(helper);
      this.running++;
    } catch {
      port.close();
    }
  }

  /** Its output lasts until the range is finished. */
  async reportFor(number: number): Promise<(Report & { readonly output: Buffer }) | undefined> {
    this.receive(number);
    while (this.takeAll && this.running > 0 && !this.reports.has(number)) {
      await new Promise((resolve) => setTimeout(resolve, 1));
      this.receive(number);
    }
    const report = this.reports.get(number);
    this.reports.delete(number);
    return report;
  }

  close(): void {
    for (const { thread } of this.helpers) void thread.terminate();
  }

  private receive(earliest: number): void {
    for (const { port, slots } of this.helpers) {
      for (let received = receiveMessageOnPort(port); received; received = receiveMessageOnPort(port)) {
        const { number, part }: Report = received.message;
        const output = Buffer.from(slots[part?.slot ?? 0], 0, part?.printed ?? 0);
        if (number >= earliest) this.reports.set(number, { number, part, output });
      }
    }
  }
}
