import type { ItemBlock } from "../../../base/item-block.js";
import { isPrinted, type RunEvent, STDOUT } from "../../events.js";
import { Backlog, type Held } from "./backlog.js";
import { createSheet, createTask, type Task } from "./task.js";

/** How far the task whose output is live may run ahead of the reader. */
const LIVE_BYTES = 1024 * 1024;

/** Keeps tasks in the order of their output, which is that of the input unless `unordered`, and gives out their events. */
export class TaskQueue {
  /** The items that no worker has yet. */
  waitingItems = 0;
  private readonly waiting: Task[] = [];
  private readonly backlog = new Backlog();
  private first: Task | undefined;
  private last: Task | undefined;
  private unfinished = 0;
  private sheets = 0;

  constructor(private readonly unordered: boolean) {}

  get isEmpty(): boolean {
    return this.first === undefined && this.unfinished === 0;
  }

  /** Whether a task may start. Past the bound on memory only the oldest may, since all others wait for it. */
  get canTake(): boolean {
    return (
      this.waiting.length > 0 &&
      (!this.backlog.isFull || this.waiting[0] === this.first || this.waiting.length === this.unfinished)
    );
  }

  add(block: ItemBlock): void {
    const task = createTask(createSheet(block, this.sheets++), 0, block.items.count);
    if (!this.unordered) this.link(task, this.last);
    this.unfinished++;
    this.wait(task);
  }

  /** The earliest waiting items, up to `count` and to about `bytes`. */
  take(count: number, bytes: number): Task {
    const task = this.waiting.shift() as Task;
    this.waitingItems -= task.to - task.from;
    const { starts } = task.sheet.block.items;
    let end = task.from + 1;
    while (end < Math.min(task.to, task.from + count) && starts[end] - starts[task.from] < bytes) end++;
    this.giveBack(task, end);
    return task;
  }

  /** The task's items from `position` on wait again. */
  giveBack(task: Task, position: number): void {
    if (position >= task.to) return;
    const rest = createTask(task.sheet, position, task.to);
    rest.retries = position === task.from ? task.retries : 0;
    task.to = position;
    if (!this.unordered) this.link(rest, task);
    this.unfinished++;
    this.wait(rest);
  }

  /** Forgets the stdout of a failed try, and has its item wait again. */
  retry(task: Task): void {
    for (const held of task.tentative?.splice(0) ?? []) this.backlog.discard(held);
    task.retries++;
    this.wait(task);
  }

  finish(task: Task): void {
    this.confirm(task);
    task.isDone = true;
    this.unfinished--;
    if (!task.isLinked) this.link(task, this.last);
  }

  dropWaiting(): void {
    for (const task of this.waiting.splice(0)) this.finish(task);
    this.waitingItems = 0;
  }

  record(task: Task, event: RunEvent): void {
    if (task.tentative && isPrinted(event) && event.stream === STDOUT) {
      task.tentative.push(this.backlog.hold(event, task === this.first ? "or fail" : "if possible"));
      return;
    }
    if (!isPrinted(event)) this.confirm(task);
    this.append(task, this.backlog.hold(event, task === this.first ? "never" : "if possible"));
  }

  /** Whether the task's worker must wait before it prints more. With no order, it may become the live one instead. */
  mustWait(task: Task): boolean {
    if (this.backlog.isFull && !this.first && !task.isLinked) this.link(task, undefined);
    return task === this.first ? task.heldBytes > LIVE_BYTES : this.backlog.isFull;
  }

  /** The next event in order, if it has come. */
  nextEvent(): RunEvent | undefined {
    while (this.first?.isDone && this.first.events.length === 0) this.first = this.first.next;
    if (!this.first) this.last = undefined;
    const held = this.first?.events.shift();
    if (!this.first || !held) return undefined;
    this.first.heldBytes -= held.cost;
    return this.backlog.release(held);
  }

  close(): void {
    this.backlog.close();
  }

  private confirm(task: Task): void {
    for (const held of task.tentative ?? []) this.append(task, held);
    task.tentative = undefined;
  }

  private append(task: Task, held: Held): void {
    task.events.push(held);
    task.heldBytes += held.cost;
  }

  private link(task: Task, after: Task | undefined): void {
    task.isLinked = true;
    task.next = after?.next;
    if (after) after.next = task;
    this.first ??= task;
    if (this.last === after) this.last = task;
  }

  private wait(task: Task): void {
    const isLater = ({ sheet, from }: Task): boolean =>
      sheet === task.sheet ? from > task.from : sheet.serial > task.sheet.serial;
    const last = this.waiting.at(-1);
    this.waiting.splice(last && isLater(last) ? this.waiting.findIndex(isLater) : this.waiting.length, 0, task);
    this.waitingItems += task.to - task.from;
  }
}
