import { formatNumber } from "../../arith/format.js";
import type { ByteString } from "../../base/bytes.js";
import { type Results, resultsOf, type VerbContext, type VerbEvent, type VerbInParts, visitKeys } from "../events.js";
import { FirstItems } from "./first-items.js";
import { KeyTotals, type TotalsSnapshot } from "./totals.js";

const RESULTS_AT_ONCE = 4096;

export function uniqby(context: VerbContext): AsyncGenerator<VerbEvent> {
  return new FirstItems().read(context);
}

export async function* countby(context: VerbContext): AsyncGenerator<VerbEvent> {
  const counting = countInParts(context);
  yield* counting.read(context);
  yield* counting.finish();
}

export function countInParts({ aggregates }: VerbContext): Required<VerbInParts> {
  const totals = new KeyTotals(aggregates);
  return {
    read: (context) => visitKeys(context, (keyed) => totals.add(keyed)),
    table: () => totals.snapshot(),
    merge: (_, table) => void totals.absorb(table as TotalsSnapshot),
    finish: () => printTotals(totals),
  };
}

function* printTotals(totals: KeyTotals): Generator<Results> {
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
