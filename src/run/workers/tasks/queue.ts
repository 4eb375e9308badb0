import type { ItemBlock } from "../../../base/item-block.js";
import { isPrinted, type RunEvent, STDOUT } from "../../events.js";
import { LONGEST_TIMER_MS } from "../../within.js";
import { Backlog, HeldEvents, TENTATIVE_BYTES } from "./backlog.js";
import { Flood } from "./flood.js";
import { createBlockResults, createTask, precedes, type Task } from "./task.js";

/** How far the task whose output is live may run ahead of the reader. */
const LIVE_BYTES = 1024 * 1024;
/** In a flood, running further ahead would only fill fresh memory. */
const FLOOD_BYTES = 3 * LIVE_BYTES;

/** Keeps tasks in the order of their output, which is that of the input unless `unordered`, and gives out their events. */
export class TaskQueue {
  /** The items that no worker has yet. */
  waitingItems = 0;
  readonly flood = new Flood();
  private readonly waiting: Task[] = [];
  private readonly backlog = new Backlog();
  private first: Task | undefined;
  private last: Task | undefined;
  private readonly unfinished = new Set<Task>();
  /** The tasks that wait for the time of their next try. */
  private readonly resting = new Map<Task, NodeJS.Timeout>();
  private blockCount = 0;

  constructor(private readonly unordered: boolean) {}

  get isEmpty(): boolean {
    return this.first === undefined && this.unfinished.size === 0;
  }

  /** Whether a task may start. Past the bound on memory only the oldest may, since all others wait for it. */
  get canTake(): boolean {
    return (
      this.waiting.length > 0 &&
      (!this.backlog.isFull || this.waiting[0] === this.first || this.waiting.length === this.unfinished.size)
    );
  }

  /** The task that `take` would start with. */
  get next(): Task {
    return this.waiting[0];
  }

  add(block: ItemBlock): void {
    const task = createTask(createBlockResults(block, this.blockCount++), 0, block.items.count, this.backlog);
    if (!this.unordered) this.link(task, this.last);
    this.unfinished.add(task);
    this.wait(task);
  }

  /** The earliest waiting items, up to `count` and to about `bytes`. */
  take(count: number, bytes: number, retries: number): Task {
    const task = this.waiting.shift() as Task;
    this.waitingItems -= task.to - task.from;
    const { starts } = task.block.items;
    let end = task.from + 1;
    while (end < Math.min(task.to, task.from + count) && starts[end] - starts[task.from] < bytes) end++;
    this.giveBack(task, end);
    task.tentative = task.retries < retries ? new HeldEvents(this.backlog) : undefined;
    return task;
  }

  /** The task's items from `position` on wait again. */
  giveBack(task: Task, position: number): void {
    if (position >= task.to) return;
    const rest = createTask(task.blockResults, position, task.to, this.backlog);
    rest.retries = position === task.from ? task.retries : 0;
    task.to = position;
    if (!this.unordered) this.link(rest, task);
    this.unfinished.add(rest);
    this.wait(rest);
  }

  /** Forgets the stdout of a failed try, and has its item wait again. */
  retry(task: Task, delayMs: number, onDue: () => void): void {
    task.tentative?.discard();
    task.retries++;
    const wake = (): void => {
      this.resting.delete(task);
      this.wait(task);
      onDue();
    };
    if (delayMs === 0) this.wait(task);
    else this.resting.set(task, setTimeout(wake, Math.min(delayMs, LONGEST_TIMER_MS)));
  }

  finish(task: Task): void {
    this.confirm(task);
    task.isDone = true;
    this.unfinished.delete(task);
    if (!task.isLinked) this.link(task, this.last);
  }

  dropWaiting(): void {
    for (const task of [...this.waiting.splice(0), ...this.resting.keys()]) this.finish(task);
    for (const timer of this.resting.values()) clearTimeout(timer);
    this.resting.clear();
    this.waitingItems = 0;
  }

  record(task: Task, event: RunEvent): void {
    if (!isPrinted(event)) this.confirm(task);
    task.hasPrinted ||= isPrinted(event);
    const isStdout = isPrinted(event) && event.stream === STDOUT;
    ((isStdout && task.tentative) || task.events).push(event);
  }

  /** Whether the task's worker must wait before it prints more. With no order, it may become the live one instead. */
  mustWait(task: Task): boolean {
    const { isFull } = this.backlog;
    if (isFull && !this.first && !task.isLinked) this.link(task, undefined);
    if (task !== this.first) return isFull || (this.flood.isOn && this.backlog.bytes > FLOOD_BYTES);
    return task.events.bytes > LIVE_BYTES || (task.tentative?.bytes ?? 0) > TENTATIVE_BYTES;
  }

  /** The next event in order, if it has come. */
  nextEvent(): RunEvent | undefined {
    while (this.first?.isDone && this.first.events.isEmpty) this.first = this.first.next;
    if (!this.first) this.last = undefined;
    const event = this.first?.events.shift();
    // Only what waits for a slow item goes to the disk. Behind a slow reader, the workers wait as any program would.
    if (!event) this.relieveMemory();
    return event;
  }

  close(): void {
    this.dropWaiting();
    this.backlog.spool.close();
  }

  private relieveMemory(): void {
    if (this.first?.tentative) this.backlog.spillOrFail(this.first.tentative);
    if (!this.backlog.wantsRelief || this.flood.isOn) return;
    for (let task = this.first; task; task = task.next) {
      // Finished neighbours become one, so that neither they nor their blocks stay in memory.
      while (task.isDone && task.next?.isDone) {
        task.events.adopt(task.next.events);
        if (this.last === task.next) this.last = task;
        task.next = task.next.next;
      }
      task.events.spill();
    }
    for (const task of this.unfinished) {
      task.events.spill();
      task.tentative?.spill();
    }
  }

  private confirm(task: Task): void {
    if (task.tentative) task.events.adopt(task.tentative);
    task.tentative = undefined;
  }

  private link(task: Task, after: Task | undefined): void {
    task.isLinked = true;
    task.next = after?.next;
    if (after) after.next = task;
    this.first ??= task;
    if (this.last === after) this.last = task;
  }

  private wait(task: Task): void {
    const isLater = (other: Task): boolean => precedes(task, other);
    const last = this.waiting.at(-1);
    this.waiting.splice(last && isLater(last) ? this.waiting.findIndex(isLater) : this.waiting.length, 0, task);
    this.waitingItems += task.to - task.from;
  }
}
