import type { Outcomes } from "../../base/outcomes.js";
import { predicateFailed } from "../../run/controls.js";
import { isPrinted, type RunEvent } from "../../run/events.js";

/** A predicate that says no has done its work. */
export function hasFailed({ statuses, faults }: Outcomes, position: number, isPredicate: boolean): boolean {
  const status = statuses[position];
  return status !== 0 && (!isPredicate || predicateFailed(status) || faults?.has(position) === true);
}

/** Whether a closer look is needed. The loop has no branch, since the native back end gives millions of statuses. */
export function mayHaveFailures({ statuses, faults, from, to }: Outcomes, isPredicate: boolean): boolean {
  let bits = 0;
  for (let position = from; position < to; position++) bits |= statuses[position];
  return bits > (isPredicate && !faults?.size ? 1 : 0);
}

/** Gives each failure an event of its own, so that a run which stops there has taken whole events and no more. */
export async function* cutAtFailures(events: AsyncGenerator<RunEvent>, isPredicate: boolean): AsyncGenerator<RunEvent> {
  for await (const event of events) {
    if (isPrinted(event) || !mayHaveFailures(event, isPredicate)) {
      yield event;
      continue;
    }
    let { from } = event;
    for (let position = from; position < event.to; position++) {
      if (!hasFailed(event, position, isPredicate)) continue;
      if (position > from) yield { ...event, from, to: position };
      from = position + 1;
      yield { ...event, from: position, to: from };
    }
    if (from < event.to) yield { ...event, from };
  }
}
