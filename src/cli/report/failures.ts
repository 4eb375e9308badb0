import type { ByteString } from "../../base/bytes.js";
import { type Content, type Entry, keyOf, type Opening } from "../../jobs/log/format.js";

/** An item whose last try failed. */
export class Failure implements Content {
  /** From its first failure, since a run over the failed items alone numbers them afresh. */
  readonly index: number;
  readonly item: ByteString | undefined;
  readonly parameters: readonly ByteString[] | undefined;
  readonly itemHash: string | undefined;
  readonly opening: Opening;
  status: number | undefined;
  fault: ByteString | undefined;
  run = 0;
  /** Failures of equal content form a ring, in which the oldest follows the newest. */
  next: Failure = this;

  /** `order` is its place among the items of a batch, which share an index. */
  constructor(
    entry: Entry,
    readonly order: number,
  ) {
    this.index = entry.index ?? 0;
    this.item = copyOf(entry.item);
    this.parameters = entry.parameters;
    this.itemHash = entry.itemHash;
    this.opening = entry.opening;
  }
}

/**
 * The failures that still stand. As for a resume, items are matched by content and repeats are counted: a line settles
 * one failure of an earlier run, and none of its own run, which was another item's. Successes take no memory.
 */
export class Failures {
  /** How many items succeeded after a failure. */
  mended = 0;
  private inserted = 0;
  private readonly newest = new Map<string, Failure>();

  add(entry: Entry, run: number): void {
    if (entry.succeeded && this.newest.size === 0) return;
    const key = keyOf(entry);
    const newest = this.newest.get(key);
    const earlier = newest && newest.next.run !== run ? newest.next : undefined;
    if (!entry.succeeded) {
      const failure = earlier ?? this.insertAfter(newest, entry);
      failure.status = entry.status;
      failure.fault = copyOf(entry.fault);
      failure.run = run;
      this.newest.set(keyOf(failure), failure);
    } else if (newest && earlier) {
      this.mended++;
      if (earlier === newest) this.newest.delete(key);
      else newest.next = earlier.next;
    }
  }

  inInputOrder(): Failure[] {
    const all: Failure[] = [];
    for (const newest of this.newest.values()) {
      for (let failure = newest.next; failure !== newest; failure = failure.next) all.push(failure);
      all.push(newest);
    }
    return all.sort((one, other) => one.index - other.index || one.order - other.order);
  }

  private insertAfter(newest: Failure | undefined, entry: Entry): Failure {
    const failure = new Failure(entry, this.inserted++);
    if (newest) [failure.next, newest.next] = [newest.next, failure];
    return failure;
  }
}

/** A string of its own, which does not keep a piece of the log alive. V8 copies the parts of a sum when it slices it. */
function copyOf(slice: ByteString | undefined): ByteString | undefined {
  return slice && ` ${slice}`.slice(1);
}
