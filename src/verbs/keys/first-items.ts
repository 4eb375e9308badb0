import type { ByteList } from "../../base/byte-list.js";
import { type Results, type VerbContext, type VerbEvent, type VerbInParts, visitKeys } from "../events.js";
import { KeySet, type KeysSnapshot } from "./set.js";

/** For each key, in order, the length of the item that was printed. */
interface Table {
  readonly keys: KeysSnapshot;
  readonly lengths: readonly number[];
}

/** `uniqby`: the first item with each key. */
export class FirstItems implements VerbInParts {
  private readonly seen = new KeySet();
  private readonly lengths: number[] = [];
  private starts = new Int32Array(0);
  private ends = new Int32Array(0);

  constructor(private readonly givesTable = false) {}

  read(context: VerbContext): AsyncGenerator<VerbEvent> {
    return visitKeys(context, ({ block, values, from, to }) => {
      const known = this.seen.size;
      return this.select(block.items, this.seen.numbersOf(values, from, to), known, from, to);
    });
  }

  keyCount(): number {
    return this.seen.size;
  }

  table(): Table {
    return { keys: this.seen.snapshot(), lengths: this.lengths };
  }

  merge(bytes: Buffer, table: unknown): Results | undefined {
    const { keys, lengths } = table as Table;
    const count = lengths.length;
    const items = { bytes, starts: new Int32Array(count + 1), ends: new Int32Array(count), count };
    for (let at = 0; at < count; at++) {
      items.ends[at] = items.starts[at] + lengths[at];
      items.starts[at + 1] = items.ends[at] + 1;
    }
    const known = this.seen.size;
    return this.select(items, this.seen.absorb(keys), known, 0, count);
  }

  /** Keys are numbered in order of first sight, so the first item with a new one has the next number. */
  private select(items: ByteList, numbers: Int32Array, known: number, from: number, to: number): Results | undefined {
    if (this.starts.length < to - from) [this.starts, this.ends] = [0, 1].map(() => new Int32Array(2 * (to - from)));
    const { starts, ends } = this;
    let count = 0;
    for (let position = from; position < to; position++) {
      if (numbers[position] < known + count) continue;
      starts[count] = items.starts[position];
      ends[count++] = items.ends[position];
    }
    for (let at = 0; this.givesTable && at < count; at++) this.lengths.push(ends[at] - starts[at]);
    const list = { bytes: items.bytes, starts, ends, count };
    return count === 0 ? undefined : { kind: "results", list, from: 0, to: count, isTerminated: false };
  }
}
