import type { ByteList } from "../base/byte-list.js";
import type { Blocks } from "../base/item-block.js";
import type { Outcomes } from "../base/outcomes.js";
import { itemsOf, sortOut, type VerbContext, type VerbEvent } from "./events.js";

export async function* filter({ evaluator, blocks, reverses }: VerbContext): AsyncGenerator<VerbEvent> {
  const selector = new Selector();
  for await (const event of sortOut(evaluator.run(blocks), true)) {
    if (event.kind !== "successes") {
      yield event;
      continue;
    }
    const list = selector.select(event, !reverses);
    if (list.count > 0) yield { kind: "results", list, from: 0, to: list.count, isTerminated: false };
  }
}

export async function* first(context: VerbContext): AsyncGenerator<VerbEvent> {
  const found = yield* search(context, true);
  yield found ? itemsOf(found) : { kind: "no" };
}

export async function* any(context: VerbContext): AsyncGenerator<VerbEvent> {
  if (!(yield* search(context, true))) yield { kind: "no" };
}

export async function* all(context: VerbContext): AsyncGenerator<VerbEvent> {
  if (yield* search(context, false)) yield { kind: "no" };
}

export async function* takewhile({ evaluator, blocks }: VerbContext): AsyncGenerator<VerbEvent> {
  for await (const event of sortOut(evaluator.run(blocks), true)) {
    if (event.kind !== "successes") {
      yield event.kind === "failure" ? { ...event, endsRun: true } : event;
      if (event.kind === "failure") return;
      continue;
    }
    const end = findAnswer(event, false);
    if (end > event.from) yield itemsOf({ ...event, to: end });
    if (end < event.to) return;
  }
}

export async function* dropwhile({ evaluator, blocks }: VerbContext): AsyncGenerator<VerbEvent> {
  let isDropping = true;
  // A run for each block, because the blocks after the answer must come here and not go to the lambda.
  for await (const block of blocks) {
    let dropped = 0;
    const tested: Blocks = isDropping ? [block] : [];
    for await (const event of sortOut(evaluator.run(tested), true)) {
      if (event.kind === "successes") {
        const end = findAnswer(event, false);
        dropped += end - event.from;
        isDropping = end === event.to;
      } else {
        yield event;
        isDropping = event.kind !== "failure";
      }
      if (!isDropping) break;
    }
    if (dropped < block.items.count) yield itemsOf({ block, from: dropped, to: block.items.count });
  }
}

/** Finds the first item with this answer. */
async function* search(
  { evaluator, blocks }: VerbContext,
  answer: boolean,
): AsyncGenerator<VerbEvent, Pick<Outcomes, "block" | "from" | "to"> | undefined> {
  for await (const event of sortOut(evaluator.run(blocks), true)) {
    if (event.kind !== "successes") {
      yield event;
      continue;
    }
    const position = findAnswer(event, answer);
    if (position < event.to) return { block: event.block, from: position, to: position + 1 };
  }
  return undefined;
}

function findAnswer({ statuses, from, to }: Outcomes, answer: boolean): number {
  let position = from;
  while (position < to && (statuses[position] === 0) !== answer) position++;
  return position;
}

/** Where fewer than one in so many are picked, a search for each beats a look at all. */
const SPARSE = 64;

/** Picks items without copying their bytes. */
class Selector {
  private starts = new Int32Array(0);
  private ends = new Int32Array(0);
  private wasSparse = false;

  select({ block: { items }, statuses, from, to }: Outcomes, answer: boolean): ByteList {
    if (this.starts.length < to - from) {
      this.starts = new Int32Array(2 * (to - from));
      this.ends = new Int32Array(2 * (to - from));
    }
    const { starts, ends } = this;
    const count =
      answer && this.wasSparse
        ? listFewZeros(statuses.subarray(0, to), from, starts)
        : listPositions(statuses, from, to, Number(!answer), starts);
    this.wasSparse = SPARSE * count < to - from;
    const { starts: itemStarts, ends: itemEnds } = items;
    for (let picked = 0; picked < count; picked++) {
      const position = starts[picked];
      starts[picked] = itemStarts[position];
      ends[picked] = itemEnds[position];
    }
    return { bytes: items.bytes, starts, ends, count };
  }
}

function listFewZeros(statuses: Int16Array, from: number, positions: Int32Array): number {
  let count = 0;
  for (let at = statuses.indexOf(0, from); at >= 0; at = statuses.indexOf(0, at + 1)) positions[count++] = at;
  return count;
}

/** Lists the positions whose status is 0, or with `flip` at 1 the others, and returns their number. */
function listPositions(statuses: Int16Array, from: number, to: number, flip: number, positions: Int32Array): number {
  let count = 0;
  for (let position = from; position < to; position++) {
    // Every position is stored and only the count depends on the answer, which a branch would often mispredict.
    positions[count] = position;
    count = (count + (((statuses[position] - 1) >>> 31) ^ flip)) | 0;
  }
  return count;
}
