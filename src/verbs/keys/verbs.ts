import { type Keyed, resultsOf, type VerbContext, type VerbEvent, visitKeys } from "../events.js";
import { KeySet } from "./set.js";

const RESULTS_AT_ONCE = 4096;

export function uniqby(context: VerbContext): AsyncGenerator<VerbEvent> {
  const seen = new KeySet();
  let [starts, ends] = [new Int32Array(0), new Int32Array(0)];
  return visitKeys(context, ({ block: { items }, values, from, to }: Keyed) => {
    if (starts.length < to - from) [starts, ends] = [0, 1].map(() => new Int32Array(2 * (to - from)));
    let next = seen.size;
    const numbers = seen.numbersOf(values, from, to);
    let count = 0;
    for (let position = from; position < to; position++) {
      if (numbers[position] < next) continue;
      next++;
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
  yield* visitKeys(context, ({ values, from, to }) => {
    const numbers = keys.numbersOf(values, from, to);
    if (counts.length < keys.size) {
      const larger = new Float64Array(2 * keys.size);
      larger.set(counts);
      counts = larger;
    }
    addUp(counts, numbers.subarray(from, to));
    return undefined;
  });
  for (let from = 0; from < keys.size; from += RESULTS_AT_ONCE) {
    const length = Math.min(RESULTS_AT_ONCE, keys.size - from);
    yield resultsOf(Array.from({ length }, (_, offset) => `${counts[from + offset]}\t${keys.keyAt(from + offset)}`));
  }
}

function addUp(counts: Float64Array, numbers: Int32Array): void {
  for (let position = 0; position < numbers.length; position++) counts[numbers[position]]++;
}
