import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { Blocks } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import type { Clock } from "../clock.js";
import { isPrinted, type RunEvent, STDERR, type Stream } from "../events.js";
import type { Pacer } from "../pacer.js";
import { Admission } from "./admission/admission.js";
import { BATCH_MS, BatchSizer } from "./batch/sizer.js";
import { recycle } from "./chunks.js";
import { Judge } from "./judge.js";
import { Recorder } from "./recorder.js";
import type { StartupError } from "./runner.js";
import type { PoolSettings } from "./settings.js";
import type { Slot, SlotOwner } from "./slot.js";
import type { Slots } from "./slots.js";
import type { Backlog } from "./tasks/backlog.js";
import { LiveLines } from "./tasks/live-lines.js";
import { TaskQueue } from "./tasks/queue.js";
import { noteGiven, type Task } from "./tasks/task.js";

const CHECK_MS = 60;
const MAX_BATCH_BYTES = 128 * 1024;

/** What lasts from one run to the next. */
export interface Shared {
  readonly slots: Slots;
  readonly backlog: Backlog;
  readonly clock: Clock;
  readonly pacer?: Pacer;
}

/**
 * One run over a list: reads ahead a little, deals batches to the slots, and gives out their events.
 * Slots report from within a read, so a report is only noted. Items start in `step` alone, which has its own turn of
 * the event loop: no batch meets the rest of a read, and a failure is heard before anything follows it.
 */
export class Schedule implements SlotOwner {
  private readonly slots: Slots;
  private readonly backlog: Backlog;
  private readonly queue: TaskQueue;
  private readonly sizer: BatchSizer;
  private readonly admission: Admission;
  private readonly live: LiveLines | undefined;
  private readonly judge: Judge;
  /** Once it is halted no item starts, and once it is over the slots are the next run's. */
  private state: "running" | "halted" | "over" = "running";
  /** The budget was used up when the slots were last seen to, so something may be waiting for room. */
  private wasFull = false;
  private inputEnd: { error?: unknown } | undefined;
  private failure: { error: unknown } | undefined;
  private wakeReader: (() => void) | undefined;
  private wakeFeeder: (() => void) | undefined;
  private nextStep: NodeJS.Immediate | undefined;
  private cancelCheck: (() => void) | undefined;

  constructor(
    private readonly settings: PoolSettings,
    private readonly shared: Shared,
  ) {
    this.slots = shared.slots;
    this.backlog = shared.backlog;
    this.queue = new TaskQueue(shared.backlog, shared.clock, settings.controls.unordered ?? false, this.wake);
    this.sizer = new BatchSizer(settings, shared.slots.capacity);
    this.judge = new Judge(settings);
    this.live = settings.controls.isLive ? new LiveLines(shared.backlog) : undefined;
    this.admission = new Admission(settings, shared.pacer, this.wake, (error) => this.fail(error));
  }

  async *events(blocks: Blocks): AsyncGenerator<RunEvent> {
    this.feed(blocks);
    try {
      for (;;) {
        if (this.failure) throw this.failure.error;
        const event = this.backlog.urgent.shift() ?? this.queue.nextEvent();
        const { announcement } = this.admission;
        if (event) {
          if (this.wasFull) this.wake();
          yield event;
          if (isPrinted(event)) recycle(event.bytes);
          else noteGiven(event);
        } else if (announcement) {
          this.admission.announcement = undefined;
          if (announcement.bytes.length > 0) yield { stream: STDERR, bytes: announcement.bytes };
          announcement.given();
        } else if (this.inputEnd && this.queue.isEmpty) break;
        else await new Promise<void>((resolve) => (this.wakeReader = resolve));
      }
      if ("error" in this.inputEnd) throw this.inputEnd.error;
    } finally {
      this.halt();
      this.state = "over";
      clearImmediate(this.nextStep);
      this.queue.close();
    }
  }

  /** Something has changed, so an item may be able to start. */
  readonly wake = (): void => {
    if (this.state !== "over") this.nextStep ??= setImmediate(() => this.step());
  };

  /** Starts nothing more and ends what runs. The events of the items so far still come, and then the error, if any. */
  stop(end: { error?: unknown }): void {
    this.drain(end);
    for (const slot of this.slots.all) slot.interrupt();
  }

  halt(): void {
    if (this.state === "running") this.state = "halted";
    this.cancelCheck?.();
    this.admission.close();
    this.wakeFeeder?.();
  }

  fail(error: unknown): void {
    this.halt();
    this.failure ??= { error };
    this.wakeReader?.();
  }

  record(task: Task, event: RunEvent): void {
    try {
      task.hasPrinted ||= isPrinted(event);
      if (!isPrinted(event)) this.conclude(task, event);
      else if (this.live) this.live.add(task, event);
      else this.queue.record(task, event);
    } catch (error) {
      this.fail(error);
    }
    this.noteOutput();
  }

  giveBack(task: Task, position: number): void {
    if (this.state === "running") this.queue.giveBack(task, position);
  }

  finished(task: Task, milliseconds: number): void {
    this.tidyUp(task);
    if (task.willRetry && this.state === "running") this.queue.retry(task, this.settings.controls.retryDelayMs);
    else this.queue.finish(task);
    this.sizer.learn(task.to - task.from, milliseconds);
    this.wake();
  }

  backgroundPrinted(stream: Stream, bytes: Buffer): void {
    this.backlog.urgent.push({ stream: this.settings.recording.backgroundToStderr ? STDERR : stream, bytes });
    this.noteOutput();
  }

  warn(warning: string): void {
    this.backgroundPrinted(STDERR, Buffer.from(`fnsh: ${warning}\n`));
  }

  workerReady(): void {
    this.shared.pacer?.startedLate();
    this.wake();
  }

  failedToStart(slot: Slot, error: StartupError): void {
    try {
      const warning = this.slots.lose(slot, error);
      if (warning) this.warn(warning);
    } catch (error) {
      this.fail(error);
    }
  }

  /** Starts nothing more, and lets what runs finish. */
  private drain(end: { error?: unknown }): void {
    this.halt();
    this.inputEnd = end;
    this.queue.dropWaiting();
    this.wake();
  }

  private noteOutput(): void {
    if (this.backlog.isFull) this.holdSlots();
    else if (this.wasFull) this.wake();
    this.wakeReader?.();
  }

  private conclude(task: Task, given: Outcomes): void {
    const { judge, queue } = this;
    const outcomes = judge.withFilesChecked(task, given);
    const isRunning = this.state === "running";
    this.tidyUp(task);
    task.willRetry = isRunning && task.tentative !== undefined && judge.hasFailed(outcomes);
    if (task.willRetry) return;
    const consequence = judge.accept(task, outcomes);
    if (isRunning && consequence === "stop") this.stop({});
    if (isRunning && consequence === "drain") {
      if (queue.waitingItems > 0 || !this.inputEnd) this.backgroundPrinted(STDERR, this.settings.policy.notice);
      this.drain({});
    }
    queue.record(task, outcomes);
  }

  /** After a try, however it has ended. */
  private tidyUp(task: Task): void {
    this.live?.finish(task);
    const notes = this.judge.abandonFiles(task);
    if (notes) this.record(task, { stream: STDERR, bytes: Buffer.from(notes) });
  }

  private async feed(blocks: Blocks): Promise<void> {
    try {
      for await (const block of blocks) {
        if (this.state !== "running") return;
        if (block.items.count > 0) this.queue.add(block);
        this.wake();
        while (this.state === "running" && this.sizer.isPlenty(this.queue.waitingItems))
          await new Promise<void>((resolve) => (this.wakeFeeder = resolve));
        if (this.state !== "running") return;
      }
      this.inputEnd ??= {};
    } catch (error) {
      this.inputEnd ??= { error };
    }
    this.wakeReader?.();
  }

  private step(): void {
    this.nextStep = undefined;
    try {
      this.startTasks();
    } catch (error) {
      this.fail(error);
    }
    this.holdSlots();
    if (!this.sizer.isPlenty(this.queue.waitingItems)) this.wakeFeeder?.();
    this.wakeReader?.();
  }

  private startTasks(): void {
    const { queue, slots, sizer } = this;
    const { retries = 0 } = this.settings.controls;
    while (this.state === "running" && queue.canTake && this.judge.isNeeded(queue.next)) {
      const slot = slots.findFree();
      const verdict = slot && this.admission.decide(queue.next, () => this.countRunning());
      if (!slot || verdict === "wait") break;
      const task = queue.take(sizer.sizeFor(slot, queue.waitingItems), MAX_BATCH_BYTES, retries);
      if (verdict === "skip") queue.finish(task);
      if (verdict === "skip" || this.screenOut(task)) continue;
      slot.start(task, this);
      const mayBeRecalled = slots.capacity > 1 && (task.to - task.from > 1 || slot.launcher !== undefined);
      if (mayBeRecalled && !this.cancelCheck) this.checkLater();
    }
  }

  /** Cuts a task short before an item that must not run. If that is its first, the item fails, and the task is over. */
  private screenOut(task: Task): boolean {
    const refusal = this.judge.refusalIn(task, this.slots.guardian);
    if (!refusal) return false;
    this.queue.giveBack(task, Math.max(refusal.position, task.from + 1));
    if (refusal.position > task.from) return false;
    task.tentative = undefined;
    const recorder = new Recorder(task, new GrowingBuffer(), this.settings, (event) => this.record(task, event));
    recorder.itemEnded(1, refusal.fault);
    recorder.finish(undefined);
    this.queue.finish(task);
    return true;
  }

  private holdSlots(): void {
    this.wasFull = this.backlog.isFull;
    const isUrgentFull = this.backlog.urgent.mustWait;
    for (const slot of this.slots.all)
      slot.hold(slot.task && !this.live ? this.queue.mustWait(slot.task) : isUrgentFull, isUrgentFull);
  }

  private countRunning(): number {
    return this.slots.all.filter((slot) => slot.task).length;
  }

  /** Where items have turned slow, those that wait behind one are better dealt again. */
  private checkLater(): void {
    this.cancelCheck = this.shared.clock.after(CHECK_MS, () => {
      const isOneIdle = this.queue.waitingItems === 0 && this.countRunning() < this.slots.capacity;
      this.checkLater();
      for (const slot of this.slots.all)
        if (slot.recallIfOverdue(isOneIdle ? CHECK_MS : 2 * BATCH_MS)) this.sizer.startAgain();
      this.wake();
    });
  }
}
