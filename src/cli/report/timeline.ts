import type { Entry } from "../../jobs/log/format.js";

const SECOND = 1000;
const MINUTE = 60 * SECOND;
const HOUR = 60 * MINUTE;
/** Each divides the next, so that periods can be joined. After the last they double. */
const STEPS = [
  ...[0.1, 0.5, 1, 5, 10, 30].map((count) => count * SECOND),
  ...[1, 5, 10, 30].map((count) => count * MINUTE),
  ...[1, 3, 6, 12, 24].map((count) => count * HOUR),
];

export interface Period {
  items: number;
  failed: number;
}

/** How many items ended in each period. Periods grow with the log, so that there are never more than `room`. */
export class Timeline {
  first = Number.POSITIVE_INFINITY;
  last = Number.NEGATIVE_INFINITY;
  /** The length of a period, in milliseconds. */
  step = STEPS[0];
  private byNumber = new Map<number, Period>();
  private time: string | undefined;
  private current: Period | undefined;

  constructor(private readonly room: number) {}

  add({ time, succeeded }: Entry): void {
    if (time !== this.time) this.current = this.periodAt(Date.parse(time ?? ""));
    this.time = time;
    if (!this.current) return;
    this.current.items++;
    if (!succeeded) this.current.failed++;
  }

  periods(): Period[] {
    const first = Math.floor(this.first / this.step);
    const length = this.byNumber.size === 0 ? 0 : this.length();
    return Array.from({ length }, (_, place) => this.numbered(first + place));
  }

  private periodAt(time: number): Period | undefined {
    if (Number.isNaN(time)) return undefined;
    this.first = Math.min(this.first, time);
    this.last = Math.max(this.last, time);
    while (this.length() > this.room) this.widen();
    return this.numbered(Math.floor(time / this.step));
  }

  private length(): number {
    return Math.floor(this.last / this.step) - Math.floor(this.first / this.step) + 1;
  }

  private numbered(number: number): Period {
    const period = this.byNumber.get(number) ?? { items: 0, failed: 0 };
    this.byNumber.set(number, period);
    return period;
  }

  private widen(): void {
    const { byNumber, step } = this;
    this.step = STEPS.find((longer) => longer > step) ?? 2 * step;
    this.byNumber = new Map();
    for (const [number, { items, failed }] of byNumber) {
      const period = this.numbered(Math.floor((number * step) / this.step));
      period.items += items;
      period.failed += failed;
    }
  }
}
