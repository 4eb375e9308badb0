import { type ByteList, packByteList } from "../base/byte-list.js";
import type { ByteString } from "../base/bytes.js";
import type { Blocks } from "../base/item-block.js";
import { type Item, itemAt } from "../base/item-block.js";
import type { Outcomes } from "../base/outcomes.js";
import { predicateFailed } from "../run/controls.js";
import { type Evaluator, isPrinted, type Printed, type RunEvent } from "../run/events.js";
import type { Aggregate } from "./table.js";

/** The entries `from .. to` of a list are results. */
export interface Results {
  readonly kind: "results";
  readonly list: ByteList;
  readonly from: number;
  readonly to: number;
  /** They lie end to end, each followed by the terminator. */
  readonly isTerminated: boolean;
}

export interface Failure {
  readonly kind: "failure";
  readonly item: Item;
  readonly status: number;
  /** The cause, if fnsh found it. It is empty if the lambda has already said it. */
  readonly fault?: string;
  /** No later item will run. */
  readonly endsRun?: boolean;
  /** This one item's outcome. */
  readonly outcomes: Outcomes;
}

/** A verb that answers by status says no. */
export interface Denial {
  readonly kind: "no";
}

/** The names that `rename` has changed, or would, in input order. */
export interface Renames {
  readonly kind: "renames";
  readonly renames: readonly { readonly from: ByteString; readonly to: ByteString }[];
}

export type Output = Printed & { readonly kind: "output" };

export type VerbEvent = Results | Failure | Denial | Renames | Output;

export interface VerbContext {
  readonly evaluator: Evaluator;
  readonly blocks: Blocks;
  /** A fold's first accumulator. */
  readonly initial: ByteString;
  /** `filter -v`, `sortby -r` */
  readonly reverses: boolean;
  readonly isArithmetic: boolean;
  /** `sortby --natural` */
  readonly isNatural?: boolean;
  /** The bytes past which `sortby` goes on in a temporary file. */
  readonly memory?: number;
  /** The columns of `countby`. The evaluator gives numbers for each. */
  readonly aggregates: readonly Aggregate[];
}

/** A verb that takes its list a part at a time, so that other threads can take some of the parts. */
export interface VerbInParts {
  read(context: VerbContext): AsyncGenerator<VerbEvent>;
  /** What it has gathered, as data that can go to another thread. */
  table?(): unknown;
  /** How many keys that has. */
  keyCount?(): number;
  /** Takes the next part from the thread that has read it: what that printed, and its table. */
  merge(printed: Buffer, table: unknown): VerbEvent | undefined;
  finish?(): Iterable<VerbEvent>;
}

export type Keyed = Outcomes & { readonly values: ByteList };

export type Successes = Outcomes & { readonly kind: "successes" };

/** Cuts a run's outcomes at each failure, so that verbs work on long stretches that have none. */
export async function* sortOut(
  events: AsyncIterable<RunEvent> | Iterable<RunEvent>,
  isPredicate: boolean,
): AsyncGenerator<Successes | Failure | Output> {
  for await (const event of events) {
    if (isPrinted(event)) {
      yield { kind: "output", ...event };
      continue;
    }
    // Spelled out, because a spread that adds a property gives each object a shape of its own, which is slow to read.
    const { block, statuses, values, faults, attempt, numbers } = event;
    for (let { from } = event; from < event.to; ) {
      const failed = findFailure(event, from, isPredicate);
      if (failed > from)
        yield { kind: "successes", block, from, to: failed, statuses, values, faults, attempt, numbers };
      from = failed + 1;
      if (failed === event.to) break;
      const outcomes = { block, from: failed, to: from, statuses, values, faults, attempt, numbers };
      yield {
        kind: "failure",
        item: itemAt(block, failed),
        status: statuses[failed],
        fault: faults?.get(failed),
        outcomes,
      };
    }
  }
}

/** Outcomes whose values count. A command that fails may still have answered, as `grep -c` does with 0. */
export function withValues(event: Successes | Failure | Output): Keyed | undefined {
  if (event.kind === "output") return undefined;
  const outcomes = event.kind === "failure" ? event.outcomes : event;
  const { values, from } = outcomes;
  return values && (event.kind === "successes" || values.ends[from] > values.starts[from])
    ? { ...outcomes, values }
    : undefined;
}

/** Shows the outcomes that have keys to `visit`, and passes on all else, and the results that it returns. */
export async function* visitKeys(
  { evaluator, blocks }: VerbContext,
  visit: (keyed: Keyed) => Results | undefined,
): AsyncGenerator<VerbEvent> {
  for await (const event of sortOut(evaluator.run(blocks), false)) {
    const keyed = withValues(event);
    const results = keyed && visit(keyed);
    if (results) yield results;
    if (event.kind !== "successes") yield event;
  }
}

export function resultsOf(entries: readonly ByteString[]): Results {
  return { kind: "results", list: packByteList(entries), from: 0, to: entries.length, isTerminated: false };
}

/** The items themselves as results. */
export function itemsOf({ block, from, to }: Pick<Outcomes, "block" | "from" | "to">): Results {
  return { kind: "results", list: block.items, from, to, isTerminated: false };
}

function findFailure({ statuses, statusBits, faults, to }: Outcomes, from: number, isPredicate: boolean): number {
  const harmless = isPredicate && !faults?.size ? 1 : 0;
  if (statusBits === 0 || statusBits === harmless) return to;
  for (let position = from; position < to; position++) {
    const status = statuses[position];
    if (status > harmless && (!isPredicate || predicateFailed(status) || faults?.has(position))) return position;
  }
  return to;
}
