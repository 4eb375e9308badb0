import { loadavg } from "node:os";
import { currentLoad } from "../../../system/machine/cores.js";
import { memoryGauge } from "../../../system/machine/memory.js";
import { now } from "../../clock.js";
import type { Controls } from "../../controls.js";

/** An item needs a moment to take its memory and its cores, so the number that run rises by one in this time. */
export const SETTLING_MS = 150;

/** For `--memfree` and `--load`: tells whether the machine has room for an item beside those that run. */
export function roomCheck({ leastFreeBytes, mostLoad }: Controls): (running: number) => boolean {
  const availableMemory = memoryGauge();
  let peak = 0;
  let grewAt = 0;
  return (running) => {
    if (running > 0) {
      if (running >= peak && now() - grewAt < SETTLING_MS) return false;
      const isShort = leastFreeBytes !== undefined && availableMemory() < leastFreeBytes;
      if (isShort || (mostLoad !== undefined && currentLoad(loadavg()[0]) >= mostLoad)) {
        peak = running;
        return false;
      }
    }
    if (running >= peak) [peak, grewAt] = [running + 1, now()];
    return true;
  };
}
