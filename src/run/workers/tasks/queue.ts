import type { ItemBlock } from "../../../base/item-block.js";
import type { Clock } from "../../clock.js";
import { isPrinted, type RunEvent, STDOUT } from "../../events.js";
import { LONGEST_TIMER_MS } from "../../within.js";
import { type Backlog, BUDGET_BYTES, HeldEvents } from "./backlog.js";
import { createBlockResults, createTask, precedes, type Task } from "./task.js";

/** An item is slow if it prints less than this in so long. A faster one makes room sooner than the spool would. */
const SLOW = { bytes: BUDGET_BYTES / 4, milliseconds: 20 };

/** Keeps tasks in the order of their output, which is that of the input unless `unordered`, and gives out their events. */
export class TaskQueue {
  /** The items that no worker has yet. */
  waitingItems = 0;
  private readonly waiting: Task[] = [];
  private first: Task | undefined;
  private last: Task | undefined;
  private readonly unfinished = new Set<Task>();
  /** The tasks that wait for the time of their next try. */
  private readonly resting = new Map<Task, () => void>();
  private blockCount = 0;
  private givenBytes = 0;
  private cancelSpill: (() => void) | undefined;

  constructor(
    private readonly backlog: Backlog,
    private readonly clock: Clock,
    private readonly unordered: boolean,
    /** Called when a task that had to wait may be able to go on. */
    private readonly wake: () => void,
  ) {}

  get isEmpty(): boolean {
    return this.head === undefined && this.unfinished.size === 0;
  }

  /** Whether a task may start. Past the budget only the oldest may, since all others wait for it. */
  get canTake(): boolean {
    return (
      this.waiting.length > 0 &&
      (!this.backlog.isFull || this.waiting[0] === this.head || this.waiting.length === this.unfinished.size)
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

  /** Forgets the stdout of a failed try, and has its item wait again. The delay doubles with each try. */
  retry(task: Task, firstDelayMs = 0): void {
    const delayMs = Math.min(firstDelayMs * 2 ** Math.min(task.retries++, 60), LONGEST_TIMER_MS);
    task.tentative?.discard();
    task.willRetry = false;
    const onDue = (): void => {
      this.resting.delete(task);
      this.wait(task);
      this.wake();
    };
    if (delayMs === 0) onDue();
    else this.resting.set(task, this.clock.after(delayMs, onDue));
  }

  finish(task: Task): void {
    this.confirm(task);
    task.isDone = true;
    this.unfinished.delete(task);
    if (!task.isLinked) this.link(task, this.last);
  }

  dropWaiting(): void {
    for (const task of [...this.waiting.splice(0), ...this.resting.keys()]) this.finish(task);
    for (const cancel of this.resting.values()) cancel();
    this.resting.clear();
    this.waitingItems = 0;
  }

  record(task: Task, event: RunEvent): void {
    if (!isPrinted(event)) this.confirm(task);
    if (!task.tentative || !isPrinted(event) || event.stream !== STDOUT) task.events.push(event);
    else if (task === this.head) task.tentative.pushUnfinished(event);
    else task.tentative.push(event);
  }

  /** Whether the task's runner must wait before it prints more. With no order and no spool, it may go first instead. */
  mustWait(task: Task): boolean {
    if (!this.backlog.isFull) return false;
    if (!this.backlog.canSpill && !this.head && !task.isLinked) this.link(task, undefined);
    return task !== this.head || task.events.mustWait;
  }

  /** The next event in order, if it has come. */
  nextEvent(): RunEvent | undefined {
    const event = this.head?.events.shift();
    if (event && isPrinted(event)) this.givenBytes += event.bytes.length;
    // Only what waits for a slow item goes to the disk. Behind a slow reader, the items wait as any program would.
    if (!event && this.backlog.isFull && this.backlog.canSpill) this.cancelSpill ??= this.spillIfSlow();
    return event;
  }

  /** Gives the memory of what was never read back to the budget. */
  close(): void {
    this.cancelSpill?.();
    this.dropWaiting();
    for (const task of this.unfinished) this.finish(task);
    for (let task = this.first; task; task = task.next) task.events.discard();
  }

  /** The task whose events are given out now. */
  private get head(): Task | undefined {
    while (this.first?.isDone && this.first.events.isEmpty) this.first = this.first.next;
    if (!this.first) this.last = undefined;
    return this.first;
  }

  private spillIfSlow(): () => void {
    this.givenBytes = 0;
    return this.clock.after(this.head ? SLOW.milliseconds : 0, () => {
      this.cancelSpill = undefined;
      if (this.givenBytes < SLOW.bytes && this.backlog.isFull) this.spill();
      this.wake();
    });
  }

  private spill(): void {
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
