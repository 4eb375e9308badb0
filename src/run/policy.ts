import type { Controls } from "./controls.js";
import type { Job } from "./job.js";

/** What follows from a failure: nothing, ending what runs, or letting it finish. */
export type Consequence = "none" | "stop" | "drain";

/**
 * When failures end a run, and when its items must go one at a time. A failure is counted twice: by the pool the moment
 * that it happens, if there is a pool, and again when its turn in the output comes.
 */
export class Policy {
  readonly failsFast: boolean;
  private readonly limit: number;
  private readonly counts = { happened: 0, reported: 0 };

  /** Without controls it tolerates every failure, as a pool must that works for another back end. */
  constructor({ failFast = false, maxFailures = Infinity }: Controls = {}) {
    this.failsFast = failFast;
    this.limit = failFast ? 1 : maxFailures;
  }

  get limitsFailures(): boolean {
    return this.limit < Infinity;
  }

  countFailure(moment: "happened" | "reported"): Consequence {
    if (++this.counts[moment] !== this.limit) return "none";
    return this.failsFast ? "stop" : "drain";
  }

  /** What a "drain" tells the user. A "stop" names its item instead. */
  get notice(): Buffer {
    const items = this.limit === 1 ? "an item has" : `${this.limit} items have`;
    return Buffer.from(`fnsh: ${items} failed, so no more will start\n`);
  }

  /** Whether something must happen at each item's start, or at the end of each that has effects. */
  isOneAtATime({ controls, needs, files, beforeAttempt }: Job, isPure: boolean): boolean {
    const { retries, startGapMs, leastFreeBytes, mostLoad, namesItems, logs, unordered } = controls;
    const mayWait = beforeAttempt || startGapMs || (leastFreeBytes ?? mostLoad) !== undefined;
    if (this.limitsFailures || mayWait || retries || files || namesItems) return true;
    return !isPure && Boolean(needs.settles || logs || unordered);
  }
}
