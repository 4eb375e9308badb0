import type { Entry, Opening } from "../../jobs/log/format.js";

/** Only the pages that are written take memory. */
const INDEX_BITS = 2 ** 28;

/** Numbers the runs of a log, and lists its jobs. */
export class Runs {
  count = 0;
  firstStart = Number.POSITIVE_INFINITY;
  /** A command and its lambda, in the order of first sight. */
  readonly jobs = new Map<string, Opening>();
  private readonly numbers = new Map<string, number>();
  private number = 0;
  private job = "";
  private last: Entry | undefined;
  /** A bit for each index of the current run, if its lines do not say when it started. */
  private readonly indexes = new Uint8Array(INDEX_BITS / 8);
  private usedBytes = 0;

  numberOf(entry: Entry): number {
    const { opening } = entry;
    if (opening !== this.last?.opening) this.open(opening);
    if (opening.started === undefined) this.noteIndex(entry);
    this.last = entry;
    return this.number;
  }

  private open(opening: Opening): void {
    const { command, lambda, lambdaHash, started } = opening;
    const job = JSON.stringify([command, lambda, lambdaHash]);
    if (!this.jobs.has(job)) this.jobs.set(job, opening);
    if (started !== undefined) {
      if (Date.parse(started) < this.firstStart) this.firstStart = Date.parse(started);
      this.number = this.numbers.get(started + job) ?? ++this.count;
      this.numbers.set(started + job, this.number);
    } else if (job !== this.job || this.last?.opening.started !== undefined) this.begin();
    this.job = job;
  }

  /** An index that comes again shows a new run, except among the items of one batch, which end alike. */
  private noteIndex({ index = 0, time, status }: Entry): void {
    const { indexes, last } = this;
    const at = (index & (INDEX_BITS - 1)) >> 3;
    const bit = 1 << (index & 7);
    if (indexes[at] & bit && !(index === last?.index && time === last.time && status === last.status)) this.begin();
    indexes[at] |= bit;
    this.usedBytes = Math.max(this.usedBytes, at + 1);
  }

  private begin(): void {
    this.number = ++this.count;
    this.indexes.fill(0, 0, this.usedBytes);
    this.usedBytes = 0;
  }
}
