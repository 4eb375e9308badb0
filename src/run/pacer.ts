import type { Blocks } from "../base/item-block.js";
import { blockOf, type ItemBlock, itemAt } from "../base/item-block.js";
import { now } from "./clock.js";
import { LONGEST_TIMER_MS } from "./within.js";

/** Timers are late by about this much, which must not add up at high rates. */
const SLACK_MS = 2;

/** Spaces the starts of items evenly. Time that went unused is not made up for with a burst. */
export class Pacer {
  private nextStart = 0;

  constructor(private readonly intervalMs: number) {}

  /** How long to wait before asking again. At 0, an item may start, and is counted. */
  claim(): number {
    const wait = this.nextStart - now();
    if (wait > 0) return Math.min(Math.ceil(wait), LONGEST_TIMER_MS);
    this.nextStart = Math.max(this.nextStart, now() - SLACK_MS) + this.intervalMs;
    return 0;
  }

  /** The item that last claimed its turn had to wait for a worker, and starts only now. */
  startedLate(): void {
    this.nextStart = Math.max(this.nextStart, now() + this.intervalMs);
  }

  /** For a back end that runs an item the moment it gets it. */
  async *pace(blocks: Blocks, signal: AbortSignal): AsyncGenerator<ItemBlock> {
    for await (const block of blocks) {
      for (let position = 0; position < block.items.count; position++) {
        for (let wait = this.claim(); wait > 0; wait = this.claim()) await pause(wait, signal);
        yield blockOf([itemAt(block, position)]);
      }
    }
  }
}

async function pause(milliseconds: number, signal: AbortSignal): Promise<void> {
  const { setTimeout } = await import("node:timers/promises");
  await setTimeout(milliseconds, undefined, { signal }).catch(() => signal.throwIfAborted());
}
