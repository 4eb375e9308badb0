import { entryAt } from "../../base/byte-list.js";
import { viewOf } from "../../base/bytes.js";
import { type Keyed, resultsOf, type VerbContext, type VerbEvent, visitKeys } from "../events.js";
import { KeySet } from "./set.js";

const RESULTS_AT_ONCE = 4096;

export function uniqby(context: VerbContext): AsyncGenerator<VerbEvent> {
  const seen = new KeySet();
  let [starts, ends] = [new Int32Array(0), new Int32Array(0)];
  return visitKeys(context, ({ block: { items }, values, from, to }: Keyed) => {
    if (starts.length < to - from) [starts, ends] = [0, 1].map(() => new Int32Array(2 * (to - from)));
    const view = viewOf(values.bytes);
    let count = 0;
    for (let position = from; position < to; position++) {
      const { size } = seen;
      if (seen.numberOf(values.bytes, view, values.starts[position], values.ends[position]) < size) continue;
      starts[count] = items.starts[position];
      ends[count++] = items.ends[position];
    }
    const list = { bytes: items.bytes, starts, ends, count };
    return count === 0 ? undefined : { kind: "results", list, from: 0, to: count, isTerminated: false };
  });
}

export async function* countby(context: VerbContext): AsyncGenerator<VerbEvent> {
  const keys = new KeySet();
  let counts = new Float64Array(0);
  yield* visitKeys(context, ({ values: { bytes, starts, ends }, from, to }) => {
    if (counts.length < keys.size + to - from) {
      const larger = new Float64Array(2 * (keys.size + to - from));
      larger.set(counts.subarray(0, keys.size));
      counts = larger;
    }
    countKeys(keys, counts, bytes, starts.subarray(from, to), ends.subarray(from, to));
    return undefined;
  });
  for (let from = 0; from < keys.size; ) {
    const list = keys.listFrom(from, RESULTS_AT_ONCE);
    const lines: string[] = [];
    for (; from < list.count; from++) lines.push(`${counts[from]}\t${entryAt(list, from)}`);
    yield resultsOf(lines);
  }
}

function countKeys(keys: KeySet, counts: Float64Array, bytes: Buffer, starts: Int32Array, ends: Int32Array): void {
  const view = viewOf(bytes);
  for (let position = 0; position < starts.length; position++)
    counts[keys.numberOf(bytes, view, starts[position], ends[position])]++;
}
