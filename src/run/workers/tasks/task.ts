import { copyByteList } from "../../../base/byte-list.js";
import type { ItemBlock } from "../../../base/item-block.js";
import type { Outcomes } from "../../../base/outcomes.js";
import { copyChunk, recycle } from "../chunks.js";
import { type Backlog, HeldEvents } from "./backlog.js";

/** A block that the run owns, with room for its items' outcomes. */
export interface BlockResults {
  readonly block: ItemBlock;
  readonly serial: number;
  readonly statuses: Int16Array;
  readonly valueStarts: Int32Array;
  readonly valueEnds: Int32Array;
}

/** Consecutive items that wait, or that one worker runs, and the events that they have given. */
export interface Task {
  readonly block: ItemBlock;
  readonly blockResults: BlockResults;
  readonly from: number;
  to: number;
  /** The tries that have failed. */
  retries: number;
  /** Its try has failed, and is not the last. */
  willRetry?: boolean;
  isDone: boolean;
  readonly events: HeldEvents;
  hasPrinted: boolean;
  /** The stdout of a try that may not be the last. */
  tentative?: HeldEvents;
  /** It has its place in the order of output. */
  isLinked: boolean;
  next?: Task;
}

export function createTask(blockResults: BlockResults, from: number, to: number, backlog: Backlog): Task {
  return {
    block: blockResults.block,
    blockResults,
    from,
    to,
    retries: 0,
    isDone: false,
    events: new HeldEvents(backlog),
    hasPrinted: false,
    isLinked: false,
  };
}

/** Whether its items come before the other's in the input. */
export function precedes(task: Task, other: Task): boolean {
  return task.blockResults === other.blockResults
    ? task.from < other.from
    : task.blockResults.serial < other.blockResults.serial;
}

/** By block: how many of its items' outcomes are yet to be given out. */
const ungiven = new WeakMap<ItemBlock, number>();

/** Whoever took these outcomes is done with them. After a block's last, its memory can serve the next. */
export function noteGiven({ block, from, to }: Outcomes): void {
  const left = (ungiven.get(block) ?? Infinity) - (to - from);
  ungiven.set(block, left);
  if (left > 0) return;
  recycle(block.items.bytes);
  if (block.parameters) recycle(block.parameters.list.bytes);
}

export function createBlockResults(
  { items, parameters, firstIndex, indexes }: ItemBlock,
  serial: number,
): BlockResults {
  const { count } = items;
  const block = {
    firstIndex,
    items: copyByteList(items, copyChunk),
    parameters: parameters && {
      list: copyByteList(parameters.list, copyChunk),
      firsts: parameters.firsts.slice(0, count + 1),
    },
    indexes: indexes && Float64Array.from(indexes),
  };
  ungiven.set(block, count);
  return {
    block,
    serial,
    statuses: new Int16Array(count),
    valueStarts: new Int32Array(count),
    valueEnds: new Int32Array(count),
  };
}
