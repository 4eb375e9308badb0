import type { PoolSettings } from "../settings.js";
import type { Slot } from "../slot.js";

/** Long enough that the round trip costs little. A batch that turns out longer is recalled. */
export const BATCH_MS = 200;
const MAX_BATCH_ITEMS = 4000;

/** Decides how many items a worker gets at once, from how long the last ones took. */
export class BatchSizer {
  private size = 1;

  constructor(
    private readonly settings: PoolSettings,
    private readonly slots: number,
  ) {}

  sizeFor({ readyRunner }: Slot, waitingItems: number): number {
    // Of a batch that cannot be recalled, nobody could tell which items had started when its host was lost.
    if (!readyRunner || !(this.settings.runners.arePure || readyRunner.isGated)) return 1;
    return Math.min(this.size, Math.ceil(waitingItems / this.slots));
  }

  /** Whether there is no need to read further ahead. */
  isPlenty(waitingItems: number): boolean {
    return waitingItems > 2 * this.slots * this.size;
  }

  learn(items: number, milliseconds: number): void {
    if (this.settings.isOneAtATime) return;
    const fitting = Math.floor((BATCH_MS * items) / Math.max(milliseconds, 0.01));
    this.size = Math.max(1, Math.min(fitting, 4 * this.size, MAX_BATCH_ITEMS));
  }

  startAgain(): void {
    this.size = 1;
  }
}
