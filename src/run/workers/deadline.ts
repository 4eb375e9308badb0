import type { Clock } from "../clock.js";

const TICK_MS = 100;

/** A timer that counts only the time in which an item can run: not while it waits to print, nor under Ctrl-Z. */
export class Deadline {
  private cancelTick: (() => void) | undefined;
  private remainingMs = 0;
  private countedUntil = 0;

  constructor(
    private readonly clock: Clock,
    private readonly milliseconds: number,
    private readonly isWaiting: () => boolean,
    private readonly expire: () => void,
  ) {
    this.restart();
  }

  /** The next item has begun. */
  restart(): void {
    this.remainingMs = this.milliseconds;
    this.countedUntil = this.clock.now();
    this.cancelTick ??= this.tick();
  }

  cancel(): void {
    this.cancelTick?.();
  }

  private tick(): () => void {
    return this.clock.after(Math.min(this.remainingMs, TICK_MS), () => {
      // A tick that comes very late means that we were stopped.
      if (!this.isWaiting()) this.remainingMs -= Math.min(this.clock.now() - this.countedUntil, 2 * TICK_MS);
      this.countedUntil = this.clock.now();
      this.cancelTick = this.remainingMs > 0 ? this.tick() : undefined;
      if (!this.cancelTick) this.expire();
    });
  }
}
