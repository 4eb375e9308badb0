import type { MessagePort } from "node:worker_threads";
import type { ByteString } from "../../base/bytes.js";
import type { Scope } from "../../lambda/scope.js";
import type { Description } from "../description.js";
import type { Extent } from "./range-feed.js";
import type { Layout } from "./ranges.js";

/** What a helper thread is started with. */
export interface Setup {
  readonly description: Description;
  readonly environment: ReadonlyMap<string, ByteString>;
  readonly scope: Scope;
  readonly layout: Layout;
  readonly counters: Int32Array;
  /** The helper's own, for output that waits its turn. */
  readonly slots: readonly SharedArrayBuffer[];
  readonly port: MessagePort;
}

/** A helper's answer for a range that it has claimed. Without a part, the main thread must read the range itself. */
export interface Report {
  readonly number: number;
  readonly part?: Part;
}

/** A range of whole records that gave nothing but results. */
export interface Part extends Extent {
  readonly start: number;
  /** What it prints is the first `printed` bytes of this slot. */
  readonly slot: number;
  readonly printed: number;
  /** A keyed verb's table of this range alone. */
  readonly table?: unknown;
}

const NEXT = 0;
const FINISHED = 1;

/** Who takes which range, and how far the main thread has come. */
export class Claims {
  constructor(readonly counters: Int32Array = new Int32Array(new SharedArrayBuffer(8))) {}

  /** The number of a range that no other thread will claim. */
  claim(): number {
    return Atomics.add(this.counters, NEXT, 1);
  }

  finish(range: number): void {
    Atomics.store(this.counters, FINISHED, range + 1);
    Atomics.notify(this.counters, FINISHED);
  }

  /** Blocks until the main thread is done with this range. */
  waitFor(range: number): void {
    for (let finished = 0; finished <= range; finished = Atomics.load(this.counters, FINISHED))
      Atomics.wait(this.counters, FINISHED, finished);
  }
}
