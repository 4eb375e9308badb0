import type { Entry } from "../../jobs/log/format.js";
import { Failures } from "./failures.js";
import { Runs } from "./runs.js";
import { Timeline } from "./timeline.js";

const KEPT_SLOWEST = 5;

type Timed = Entry & { readonly seconds: number };

/** All that a report says of a log. */
export class Standing {
  succeeded = 0;
  readonly runs = new Runs();
  readonly failures = new Failures();
  readonly timeline: Timeline;
  /** The slowest first. */
  readonly slowest: Timed[] = [];

  constructor(chartColumns: number) {
    this.timeline = new Timeline(chartColumns);
  }

  add(entry: Entry): void {
    if (entry.succeeded) this.succeeded++;
    this.failures.add(entry, this.runs.numberOf(entry));
    this.timeline.add(entry);
    const { slowest } = this;
    if (entry.seconds === undefined || entry.seconds <= (slowest[KEPT_SLOWEST - 1]?.seconds ?? -1)) return;
    slowest.push(entry as Timed);
    slowest.sort((one, other) => other.seconds - one.seconds).splice(KEPT_SLOWEST);
  }
}
