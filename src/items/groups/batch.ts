import type { Blocks, ItemBlock } from "../../base/item-block.js";
import { Groups } from "./builder.js";
import { POINTER_BYTES } from "./command-room.js";

/** Near that of xargs. It keeps `"$*"`, and some text beside it, within Linux's 128 KiB for one argument. */
const MAX_TEXT_BYTES = 124 * 1024;
const MAX_HELD_BYTES = 16 * 1024 * 1024;

export interface BatchOptions {
  /** The room for one batch on a command line. An item that needs more is a batch of its own. */
  readonly bytes: number;
  readonly jobs: number;
  readonly terminator: number;
  /** How long items wait for more to join them. */
  readonly patienceMs: number;
}

/** Makes batches that fill a command line. Items too few to give every job a full one are shared out evenly. */
export async function* groupByRoom(blocks: Blocks, options: BatchOptions): AsyncGenerator<ItemBlock> {
  const groups = new Groups(options.terminator);
  const iterator = (async function* (): AsyncGenerator<ItemBlock> {
    yield* blocks;
  })();
  const fullRound = Math.min(options.jobs, MAX_HELD_BYTES / MAX_TEXT_BYTES);
  let deadline = 0;
  try {
    for (;;) {
      const reading = iterator.next();
      if (groups.count > 0 && !(await settlesBy(reading, deadline))) yield* groups.take(evenCuts(groups, options));
      const { done, value } = await reading;
      if (done) break;
      const wasEmpty = groups.count === 0;
      groups.add(value);
      const isFull = fillOf(groups, 0, groups.count, options.bytes) > fullRound;
      if (isFull) yield* groups.take(fullCuts(groups, options));
      if (isFull || wasEmpty) deadline = performance.now() + options.patienceMs;
    }
  } catch (error) {
    yield* groups.take(evenCuts(groups, options));
    throw error;
  } finally {
    // Not awaited, for it queues behind a read that may never end.
    iterator.return(undefined).catch(() => {});
  }
  yield* groups.take(evenCuts(groups, options));
}

function settlesBy(promise: Promise<unknown>, deadline: number): Promise<boolean> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, Math.max(0, deadline - performance.now()), false);
    const settled = (): void => {
      clearTimeout(timer);
      resolve(true);
    };
    promise.then(settled, settled);
  });
}

/** Leaves the last batch open, since more may fit. */
function fullCuts(groups: Groups, options: BatchOptions): number[] {
  return evenCuts(groups, { ...options, jobs: 1 }).slice(0, -1);
}

function evenCuts(groups: Groups, { bytes, jobs }: BatchOptions): number[] {
  const cuts: number[] = [];
  for (let from = 0; from < groups.count; from = cuts[cuts.length - 1]) {
    const share = Math.ceil((groups.count - from) / Math.max(1, jobs - cuts.length));
    let fits = from + 1;
    for (let most = from + share; fits < most; ) {
      const middle = (fits + most + 1) >> 1;
      if (fillOf(groups, from, middle, bytes) <= 1) fits = middle;
      else most = middle - 1;
    }
    cuts.push(fits);
  }
  return cuts;
}

/** How many batches the items `from .. to` fill. */
function fillOf(groups: Groups, from: number, to: number, room: number): number {
  const bytes = groups.parameterBytes(from, to);
  return Math.max(
    (bytes + POINTER_BYTES * groups.parameterCount(from, to)) / room,
    bytes / MAX_TEXT_BYTES,
    // Long records count even where few of their columns are picked, so that a batch stays a small item.
    groups.textBytes(from, to) / 64 / MAX_TEXT_BYTES,
  );
}
