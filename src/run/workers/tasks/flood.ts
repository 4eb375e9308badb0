import { now } from "../../clock.js";

export const FLOOD_MS = 10;
/** A flood is taken to go on for this long after it was last seen. */
const LASTING_MS = 120;
/** Past this share of the time, more workers would gain less than the way through the spool costs. */
const BUSY_SHARE = 0.4;

/** Tells whether output comes so fast that passing it on is the slow part, and not the item that prints it. */
export class Flood {
  private busyMs = 0;
  private since = now();
  private until = 0;

  get isOn(): boolean {
    return now() < this.until;
  }

  /** Passing on some output has taken from `start` until now. */
  count(start: number): void {
    const time = now();
    this.busyMs += time - start;
    if (time - this.since < FLOOD_MS) return;
    if (this.busyMs > BUSY_SHARE * (time - this.since)) this.until = time + LASTING_MS;
    this.since = time;
    this.busyMs = 0;
  }
}
