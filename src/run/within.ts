export const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** Waits for the promise, but no longer than this. Tells whether it came. */
export function within(milliseconds: number, promise: Promise<unknown>): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.min(milliseconds, LONGEST_TIMER_MS), false);
    promise.then(() => {
      clearTimeout(timer);
      resolve(true);
    });
  });
}
