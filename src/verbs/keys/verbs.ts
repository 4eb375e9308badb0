import { type VerbContext, type VerbEvent, type VerbInParts, visitKeys } from "../events.js";
import { FirstItems } from "./first-items.js";
import { printTotals } from "./print.js";
import { KeyTotals, type TotalsSnapshot } from "./totals.js";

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
    keyCount: () => totals.size,
    table: () => totals.snapshot(),
    merge: (_, table) => void totals.absorb(table as TotalsSnapshot),
    finish: () => printTotals(totals),
  };
}
