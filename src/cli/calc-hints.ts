import type { Slip } from "../arith/calculator/slips.js";
import { hintLine } from "../base/hint.js";
import { writeAll } from "../items/output.js";

/** Holds a run's hints until their result is out, and gives each kind once. */
export class CalcHints {
  private readonly seen = new Set<Slip["kind"]>();
  private waiting = "";

  readonly add = ({ kind, hint }: Slip): void => {
    if (!this.seen.has(kind)) this.waiting += hintLine(hint);
    this.seen.add(kind);
  };

  async print(): Promise<void> {
    const text = this.waiting;
    this.waiting = "";
    // A hint that cannot be written must not change the status.
    if (text) await writeAll(2, Buffer.from(text)).catch(() => {});
  }
}
