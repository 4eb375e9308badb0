import { now } from "../../clock.js";

export const FLOOD_MS = 40;
/** 200 MB a second, which is about what the way through the spool can carry. */
const FLOOD_BYTES = 8 * 1024 * 1024;

/** Tells whether output goes out so fast that passing it on is the slow part, and not the items that print it. */
export class Flood {
  private bytes = 0;
  private since = now();
  private until = 0;

  get isOn(): boolean {
    return now() < this.until;
  }

  count(bytes: number): void {
    this.bytes += bytes;
    if (this.bytes < FLOOD_BYTES) return;
    const time = now();
    if (time - this.since < FLOOD_MS) this.until = time + 2 * FLOOD_MS;
    this.since = time;
    this.bytes = 0;
  }
}
