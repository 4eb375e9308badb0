import { now } from "../../run/clock.js";

/**
 * The work that must be left for helpers to win back their start, in which V8 compiles all the hot code again. It does
 * that on other cores, so where there are only two, a helper first takes time from the main thread.
 */
const LEAST_WORK_MS = { twoCores: 800, more: 150 };
/** The share of that for which the main thread runs alone, to learn its speed once its code is compiled. */
const TRIAL_SHARE = 0.15;

/** Tells, from the main thread's first ranges, whether to start helpers. */
export class StartDecision {
  private readonly leastWorkMs: number;

  private last: number;
  private fastestMs = Infinity;

  constructor(
    cores: number,
    private readonly start = now(),
  ) {
    this.last = start;
    this.leastWorkMs = cores > 2 ? LEAST_WORK_MS.more : LEAST_WORK_MS.twoCores;
  }

  /** After each range, until it gives an answer. */
  decide(rangesLeft: number, time: number = now()): "share" | "stayAlone" | undefined {
    this.fastestMs = Math.min(this.fastestMs, time - this.last);
    this.last = time;
    if (time - this.start < TRIAL_SHARE * this.leastWorkMs) return undefined;
    return rangesLeft * this.fastestMs > this.leastWorkMs ? "share" : "stayAlone";
  }
}
