import type { Blocks, GroupStdin, ItemBlock } from "../../base/item-block.js";
import { indexAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import { isPrinted, type RunEvent } from "../../run/events.js";
import type { Policy } from "../../run/policy.js";
import { VERBS } from "../../verbs/table.js";
import type { Description } from "../description.js";
import { cutAtFailures, hasFailed } from "./failures.js";
import { readAhead } from "./read-ahead.js";
import { Tally } from "./tally.js";

/** Whoever takes a run's events. */
export interface Reader {
  /** Resolves when the events so far have reached their place. Items are logged, and input is waited for, only then. */
  readonly flush: () => Promise<void>;
  /** Told that the counts have changed. No timer fires while the native back end runs, so the run waits for this. */
  readonly onCounted?: (tally: Tally) => Promise<void> | undefined;
}

/** What the log and the counts see of a run. */
export interface Tracking {
  /** The log has items that will be passed over. */
  readonly isResumed: boolean;
  /** Looks for the end of a short list. Reading must not block. */
  lookAhead(blocks: Blocks): Blocks;
  /** Counts the input, and leaves out what an earlier run has done. */
  blocks(blocks: Blocks, narrow?: (left: ItemBlock) => ItemBlock): Blocks;
  /** Another thread has run so many items, of so many bytes, and none has failed. */
  countDone(items: number, bytes: number): Promise<void> | undefined;
  /** An item was passed over when its turn came. */
  skip(): void;
  /** Logs an outcome once the next event is asked for and the output so far is written. */
  events(events: AsyncGenerator<RunEvent>): AsyncGenerator<RunEvent>;
  /** To be told of items the moment they end, in any order. */
  readonly finished?: (outcomes: Outcomes, hasPrinted: boolean) => void;
  close(): void;
}

/** With `isScheduled`, the back end calls `finished`. */
export async function startTracking(
  description: Description,
  policy: Policy,
  reader: Reader,
  isScheduled: boolean,
  groupStdin?: GroupStdin,
): Promise<Tracking> {
  const { flush, onCounted } = reader;
  const { path } = description.log;
  const isPredicate = VERBS[description.verb].yields === "status";
  const log =
    path === undefined
      ? undefined
      : new (await import("../log/job-log.js")).JobLog(path, description, isPredicate, groupStdin);
  const tally = onCounted && new Tally(description.input, isPredicate);
  const report = (): Promise<void> | undefined => tally && onCounted(tally);
  const count = (outcomes: Outcomes): Promise<void> | undefined => {
    tally?.finish(outcomes);
    return report();
  };
  /** The indexes of the items that were logged before their turn. */
  const loggedEarly = new Set<number>();
  const finished = (outcomes: Outcomes, hasPrinted: boolean): void => {
    count(outcomes);
    // With nothing to wait for, a success is safe even from kill -9.
    if (!log || hasPrinted || !isSilentSuccess(outcomes, description)) return;
    log.record(outcomes);
    loggedEarly.add(indexAt(outcomes.block, outcomes.from));
  };
  return {
    isResumed: log?.hasDoneItems ?? false,
    lookAhead: (blocks) => (tally?.isSizeUnknown ? readAhead(blocks, (count) => tally.endInput(count)) : blocks),
    async *blocks(blocks, narrow) {
      await report();
      for await (const block of blocks) {
        const undone = log ? log.withoutDone(block) : block;
        const left = narrow?.(undone) ?? undone;
        tally?.read(block, left);
        await report();
        if (left.items.count > 0) yield left;
      }
      tally?.endInput();
      await report();
    },
    countDone(items, bytes) {
      tally?.addDone(items, bytes);
      return report();
    },
    skip() {
      if (tally) tally.skipped++;
    },
    async *events(events) {
      for await (const event of policy.limitsFailures ? cutAtFailures(events, isPredicate) : events) {
        if (isPrinted(event)) {
          yield event;
          continue;
        }
        if (!isScheduled) await count(event);
        // A failure may end the run before the next event is asked for, and its line claims no output.
        const isFailure = event.to === event.from + 1 && hasFailed(event, event.from, isPredicate);
        if (isFailure) log?.record(event);
        yield event;
        if (log && !isFailure && !loggedEarly.delete(indexAt(event.block, event.from))) {
          await flush();
          log.record(event);
        }
      }
    },
    finished: isScheduled ? finished : undefined,
    close: () => log?.close(),
  };
}

/** Whether this is one item that has done its work and gives no result. Items with effects are logged one by one. */
function isSilentSuccess(outcomes: Outcomes, { verb, reverses }: Description): boolean {
  const { from, to, statuses } = outcomes;
  if (to !== from + 1 || hasFailed(outcomes, from, verb === "filter")) return false;
  return verb === "each" || (verb === "filter" && (statuses[from] === 0) === reverses);
}
