/** What the user has asked for each item, beyond running it. */
export interface Controls {
  readonly unordered?: boolean;
  readonly failFast?: boolean;
  /** After this many, nothing more starts. */
  readonly maxFailures?: number;
  readonly timeout?: Duration;
  /** How long an item that is being ended has for its handlers. */
  readonly graceMs?: number;
  readonly retries?: number;
  /** The wait before the second try. It doubles for each later one. */
  readonly retryDelayMs?: number;
  /** An item starts beside others only while the machine has this much memory free, and less than this load. */
  readonly leastFreeBytes?: number;
  readonly mostLoad?: number;
  /** Whole lines are given out as they come. */
  readonly isLive?: boolean;
  /** The least time between two starts. */
  readonly startGapMs?: number;
  readonly tags?: boolean;
  /** Output is to be told apart by item. */
  readonly namesItems?: boolean;
  /** Items are logged, so the moment at which each ends matters. */
  readonly logs?: boolean;
}

export interface Duration {
  readonly milliseconds: number;
  /** As the user wrote it, with a unit. */
  readonly text: string;
}

export const TIMED_OUT = 124;

/** To a predicate any status is an answer, but for "cannot run", "not found" and death by a signal. */
export function predicateFailed(status: number): boolean {
  return status >= 126 && status <= 192 && status !== 128;
}
