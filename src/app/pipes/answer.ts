import { FnshError } from "../../base/errors.js";
import { Spool } from "../../run/workers/tasks/spool.js";
import type { Call } from "../application.js";

const MEMORY_BYTES = 4 * 1024 * 1024;

/**
 * A program's answer on its way to the client. The program is never made to wait for that client, which may itself be
 * waiting for the program's next answer, so what does not fit in memory goes to a temporary file.
 */
export class Answer {
  private delivered: Promise<void> = Promise.resolve();
  private readonly spool = new Spool();
  private heldBytes = 0;

  constructor(private readonly call: Call) {}

  add(chunk: Buffer): void {
    const { call, spool } = this;
    if (call.signal.aborted) return;
    const held = this.heldBytes < MEMORY_BYTES ? chunk : spool.store(chunk);
    const cost = Buffer.isBuffer(held) ? held.length : 0;
    this.heldBytes += cost;
    this.delivered = this.delivered.then(async () => {
      if (!held) throw new FnshError(`cannot keep the answer in the temporary folder ${spool.problem}`);
      const bytes = Buffer.isBuffer(held) ? held : spool.fetch(held);
      await new Promise((resolve) => call.stdout.write(bytes, resolve));
      this.heldBytes -= cost;
    });
    // Whoever waits for the end hears of it.
    this.delivered.catch(() => {});
  }

  /** Resolves when the client has it all. */
  end(): Promise<void> {
    return this.delivered.finally(() => this.spool.close());
  }
}
