import type { Numeric } from "../../arith/number.js";
import type { GrowingBuffer } from "../../base/growing-buffer.js";
import type { Numbers } from "../../base/outcomes.js";
import type { Keyed } from "../events.js";
import type { Aggregate } from "../table.js";
import { Extremes } from "./extremes.js";
import { KeySet, type KeysSnapshot } from "./set.js";
import { Sums } from "./sums.js";

/** One number for each key. Neither the order of the items nor how they were shared out among tables changes it. */
interface Column<Snapshot = unknown> {
  reserve(keys: number): void;
  add(keys: Int32Array, numbers: Numbers, from: number, to: number): void;
  snapshot(size: number): Snapshot;
  absorb(snapshot: Snapshot, keys: Int32Array): void;
  resultFor(key: number, count: number): Numeric;
}

const COLUMNS: Record<Aggregate, () => Column> = {
  sum: () => new Sums(false),
  mean: () => new Sums(true),
  min: () => new Extremes(-1),
  max: () => new Extremes(1),
};

/** A copy that `structuredClone` keeps whole. */
export interface TotalsSnapshot {
  readonly keys: KeysSnapshot;
  readonly counts: Float64Array;
  readonly columns: readonly unknown[];
}

/** All that `countby` knows: the keys in the order of first sight, and for each a count and its aggregates. */
export class KeyTotals {
  private readonly keys = new KeySet();
  private counts = new Float64Array(0);
  private readonly columns: readonly Column[];

  constructor(aggregates: readonly Aggregate[]) {
    this.columns = aggregates.map((aggregate) => COLUMNS[aggregate]());
  }

  get size(): number {
    return this.keys.size;
  }

  /** The number of aggregates. */
  get width(): number {
    return this.columns.length;
  }

  /** The outcomes have numbers for each aggregate. */
  add({ values, numbers = [], from, to }: Keyed): undefined {
    const keys = this.keys.numbersOf(values, from, to);
    this.reserve();
    countEach(this.counts, keys, from, to);
    for (const [place, column] of this.columns.entries()) column.add(keys, numbers[place], from, to);
  }

  snapshot(): TotalsSnapshot {
    const { size } = this;
    const columns = this.columns.map((column) => column.snapshot(size));
    return { keys: this.keys.snapshot(), counts: this.counts.slice(0, size), columns };
  }

  /** Adds a table with the same aggregates, as if its items came next. */
  absorb({ keys: theirKeys, counts, columns }: TotalsSnapshot): void {
    const keys = this.keys.absorb(theirKeys);
    this.reserve();
    for (let theirs = 0; theirs < keys.length; theirs++) this.counts[keys[theirs]] += counts[theirs];
    for (const [place, column] of this.columns.entries()) column.absorb(columns[place], keys);
  }

  countOf(key: number): number {
    return this.counts[key];
  }

  /** A safe integer may come as a number. */
  resultOf(key: number, column: number): Numeric {
    return this.columns[column].resultFor(key, this.counts[key]);
  }

  copyKey(key: number, target: GrowingBuffer): void {
    this.keys.copyKey(key, target);
  }

  private reserve(): void {
    if (this.counts.length >= this.size) return;
    const larger = new Float64Array(2 * this.size);
    larger.set(this.counts);
    this.counts = larger;
    for (const column of this.columns) column.reserve(larger.length);
  }
}

function countEach(counts: Float64Array, keys: Int32Array, from: number, to: number): void {
  for (let position = from; position < to; position++) counts[keys[position]]++;
}
