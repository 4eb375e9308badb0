import { formatNumber } from "../../arith/format.js";
import type { ByteString } from "../../base/bytes.js";
import { type Keyed, type Results, resultsOf, type VerbContext, type VerbEvent, visitKeys } from "../events.js";
import { KeySet } from "./set.js";
import { KeyTotals } from "./totals.js";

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
  const totals = new KeyTotals(context.aggregates);
  yield* visitKeys(context, (keyed) => totals.add(keyed));
  yield* printTotals(totals);
}

export function* printTotals(totals: KeyTotals): Generator<Results> {
  for (let from = 0; from < totals.size; from += RESULTS_AT_ONCE) {
    const length = Math.min(RESULTS_AT_ONCE, totals.size - from);
    yield resultsOf(Array.from({ length }, (_, offset) => lineOf(totals, from + offset)));
  }
}

function lineOf(totals: KeyTotals, row: number): ByteString {
  const { count, results, key } = totals.rowAt(row);
  let line = `${count}\t`;
  for (const result of results) line += `${Number.isSafeInteger(result) ? result : formatNumber(result)}\t`;
  return line + key;
}
