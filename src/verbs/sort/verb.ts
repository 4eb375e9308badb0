import { viewOf } from "../../base/bytes.js";
import { grown } from "../../base/growing-buffer.js";
import { type Keyed, type Results, type VerbContext, type VerbEvent, visitKeys } from "../events.js";
import { NaturalKey } from "./natural-keys.js";
import { NumberKey } from "./number-keys.js";
import { BYTES_TO_SORT, sortByKey } from "./radix.js";
import { copyBytes, HEAD_BYTES, Records } from "./records.js";
import { SortedRuns } from "./runs.js";

const MIB = 1024 * 1024;
const USUAL_MEMORY = 640 * MIB;
/** With the longest key and item beyond it, every offset is still a 32-bit integer. */
const MAX_MEMORY = 1800 * MIB;
const PIECE_BYTES = 256 * 1024;
const PIECE_ITEMS = 8192;
const FETCHED_AT_ONCE = 256;

export async function* sortby(context: VerbContext): AsyncGenerator<VerbEvent> {
  const sorting = new Sorting(context);
  try {
    yield* visitKeys(context, (keyed) => sorting.add(keyed));
    yield* sorting.results();
  } finally {
    sorting.close();
  }
}

/** Gathers items with their keys. Each time that they fill the memory, they go to the disk as one sorted run. */
class Sorting {
  private readonly memory: number;
  private readonly reverses: boolean;
  /** For keys that do not sort as their own bytes do. */
  private readonly respelled: NumberKey | NaturalKey | undefined;
  private readonly records = new Records(PIECE_BYTES);
  private offsets: Int32Array = new Int32Array(0);
  private count = 0;
  private runs: SortedRuns | undefined;

  constructor({ memory = USUAL_MEMORY, reverses, isArithmetic, isNatural }: VerbContext) {
    this.memory = Math.min(memory, MAX_MEMORY);
    this.reverses = reverses;
    this.respelled = isArithmetic ? new NumberKey() : isNatural ? new NaturalKey() : undefined;
  }

  add({ block: { items }, values, from, to }: Keyed): undefined {
    const { records, respelled, memory } = this;
    const [itemView, valueView] = [viewOf(items.bytes), viewOf(values.bytes)];
    if (this.count + to - from > this.offsets.length) this.offsets = grown(this.offsets, this.count + to - from);
    for (let position = from; position < to; position++) {
      respelled?.set(values.bytes, values.starts[position], values.ends[position]);
      const keyStart = respelled ? 0 : values.starts[position];
      const keyEnd = respelled ? respelled.length : values.ends[position];
      const start = items.starts[position];
      const end = items.ends[position];
      const size = HEAD_BYTES + keyEnd - keyStart + end - start;
      if (records.length + size + BYTES_TO_SORT * this.count > memory) this.spill();
      records.reserve(size, memory);
      this.offsets[this.count++] = records.add(
        respelled ? respelled.view : valueView,
        keyStart,
        keyEnd,
        itemView,
        start,
        end,
      );
    }
  }

  *results(): Generator<Results> {
    const piece = new Piece();
    if (this.runs) {
      this.spill();
      const next = this.runs.merge(this.memory, this.reverses);
      for (let cursor = next(); cursor; cursor = next())
        if (piece.add(cursor.records, cursor.offset)) yield piece.take();
    } else {
      const order = this.sorted();
      for (let from = 0; from < order.length; ) {
        from = piece.fill(this.records, order, from);
        if (piece.isFull) yield piece.take();
      }
    }
    if (piece.count > 0) yield piece.take();
  }

  close(): void {
    this.runs?.close();
  }

  private sorted(): Int32Array {
    const order = this.offsets.subarray(0, this.count);
    sortByKey(this.records, order, this.reverses);
    return order;
  }

  private spill(): void {
    if (this.count === 0) return;
    this.runs ??= new SortedRuns();
    this.runs.add(this.records, this.sorted());
    this.count = 0;
    this.records.length = 0;
  }
}

/** Items in their final order, a few at a time. */
class Piece {
  count = 0;
  /** Only kept so that the loads are not optimized away. */
  fetched = 0;
  private readonly items = new Records(PIECE_BYTES);
  private readonly bounds = new Int32Array(PIECE_ITEMS + 1);

  /** Returns whether it is full. */
  add(records: Records, offset: number): boolean {
    const { items } = this;
    const start = records.itemStart(offset);
    const end = records.end(offset);
    items.reserve(end - start, 2 * PIECE_BYTES);
    items.length = copyBytes(records.view, start, end, items.view, items.length);
    this.bounds[++this.count] = items.length;
    return this.isFull;
  }

  /** Returns how far it got. */
  fill(records: Records, order: Int32Array, from: number): number {
    const ahead = order.subarray(from, from + FETCHED_AT_ONCE);
    this.fetched = fetchAll(records.view, ahead);
    for (let place = 0; place < ahead.length; ) if (this.add(records, ahead[place++])) return from + place;
    return from + ahead.length;
  }

  get isFull(): boolean {
    return this.count === PIECE_ITEMS || this.items.length >= PIECE_BYTES;
  }

  take(): Results {
    const { items, bounds, count } = this;
    this.count = 0;
    items.length = 0;
    const list = { bytes: items.bytes, starts: bounds, ends: bounds.subarray(1), count };
    return { kind: "results", list, from: 0, to: count, isTerminated: false };
  }
}

/** Sorted records lie all over the memory. Loads that do not wait for one another bring many to the cache at once. */
function fetchAll(view: DataView, offsets: Int32Array): number {
  let bits = 0;
  for (let place = 0; place < offsets.length; place++)
    bits |= view.getUint8(offsets[place]) | view.getUint8(offsets[place] + 23);
  return bits;
}
