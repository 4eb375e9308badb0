/** Milliseconds on a clock that never goes back. `performance` would have to be loaded first. */
export function now(): number {
  return process.uptime() * 1000;
}

/** Time, for code that tests must be able to drive. */
export interface Clock {
  now(): number;
  /** Gives the way to call it off. */
  after(milliseconds: number, action: () => void): () => void;
}

export const realClock: Clock = {
  now,
  after(milliseconds, action) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
};
