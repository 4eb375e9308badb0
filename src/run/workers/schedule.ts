import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { Blocks } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import { now } from "../clock.js";
import { isPrinted, type Printed, type RunEvent, STDERR, type Stream } from "../events.js";
import type { Pacer } from "../pacer.js";
import { Admission } from "./admission/admission.js";
import { BATCH_MS, BatchSizer } from "./batch/sizer.js";
import { Judge } from "./judge.js";
import { Recorder } from "./recorder.js";
import type { StartupError } from "./runner.js";
import type { PoolSettings } from "./settings.js";
import type { Slot, SlotOwner } from "./slot.js";
import type { Slots } from "./slots.js";
import { FLOOD_MS } from "./tasks/flood.js";
import { LiveLines } from "./tasks/live-lines.js";
import { TaskQueue } from "./tasks/queue.js";
import { release } from "./tasks/slabs.js";
import type { Task } from "./tasks/task.js";

const CHECK_MS = 60;
const MAX_BACKGROUND_EVENTS = 64;
const MAX_BATCH_BYTES = 128 * 1024;

/** One run over a list: reads ahead a little, deals batches to the slots, and gives out their events. */
export class Schedule implements SlotOwner {
  private readonly queue: TaskQueue;
  private readonly sizer: BatchSizer;
  private readonly admission: Admission;
  private readonly live: LiveLines | undefined;
  private readonly judge: Judge;
  /** No more items start. */
  private isHalted = false;
  private inputEnd: { error?: unknown } | undefined;
  private failure: { error: unknown } | undefined;
  private wakeReader: (() => void) | undefined;
  private wakeFeeder: (() => void) | undefined;
  private overdueTimer: NodeJS.Timeout | undefined;

  constructor(
    private readonly settings: PoolSettings,
    private readonly slots: Slots,
    private readonly pacer: Pacer | undefined,
    /** What background jobs have printed, and is yet to be given out. It outlasts a run, as they do. */
    private readonly backgroundOutput: Printed[],
  ) {
    this.queue = new TaskQueue(settings.controls.unordered ?? false);
    this.sizer = new BatchSizer(settings, slots.capacity);
    this.judge = new Judge(settings);
    this.live = settings.controls.isLive ? new LiveLines() : undefined;
    const wake = (): void => {
      this.dispatch();
      this.wakeReader?.();
    };
    this.admission = new Admission(settings, pacer, wake, (error) => this.fail(error));
  }

  async *events(blocks: Blocks): AsyncGenerator<RunEvent> {
    this.feed(blocks);
    try {
      for (;;) {
        if (this.failure) throw this.failure.error;
        let event = this.nextEvent();
        this.dispatch();
        // With no order, that may have made another task the live one.
        event ??= this.nextEvent();
        const { announcement } = this.admission;
        if (event) {
          const start = now();
          yield event;
          if (isPrinted(event)) release(event.bytes);
          this.queue.flood.count(start);
        } else if (announcement) {
          this.admission.announcement = undefined;
          if (announcement.bytes.length > 0) yield { stream: announcement.stream, bytes: announcement.bytes };
          announcement.given();
        } else if (this.inputEnd && this.queue.isEmpty) break;
        else await this.nextNews();
      }
      if ("error" in this.inputEnd) throw this.inputEnd.error;
    } finally {
      this.halt();
      this.queue.close();
      this.live?.close();
    }
  }

  /** Starts nothing more and ends what runs. The events of the items so far still come, and then the error, if any. */
  stop(end: { error?: unknown }): void {
    this.drain(end);
    // Not from within the read that may have told us.
    queueMicrotask(() => {
      for (const slot of this.slots.all) slot.interrupt();
    });
  }

  /** Starts nothing more, and lets what runs finish. */
  private drain(end: { error?: unknown }): void {
    this.halt();
    this.inputEnd = end;
    this.queue.dropWaiting();
    this.wakeReader?.();
  }

  halt(): void {
    this.isHalted = true;
    clearInterval(this.overdueTimer);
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
      if (!isPrinted(event)) this.conclude(task, event);
      else if (!this.live) this.queue.record(task, event);
      else {
        task.hasPrinted = true;
        this.live.add(task, event);
      }
    } catch (error) {
      this.fail(error);
    }
    if (this.mustWait(task)) this.slots.all.find((slot) => slot.task === task)?.hold(true);
    this.wakeReader?.();
  }

  giveBack(task: Task, position: number): void {
    if (!this.isHalted) this.queue.giveBack(task, position);
  }

  finished(task: Task, milliseconds: number): void {
    this.tidyUp(task);
    const delayMs = this.judge.takeRetryDelay(task);
    if (delayMs !== undefined && !this.isHalted) this.queue.retry(task, delayMs, () => this.dispatch());
    else this.queue.finish(task);
    this.sizer.learn(task.to - task.from, milliseconds);
    this.dispatchSoon();
    this.wakeReader?.();
  }

  backgroundPrinted(stream: Stream, bytes: Buffer): void {
    this.backgroundOutput.push({ stream: this.settings.recording.backgroundToStderr ? STDERR : stream, bytes });
    if (this.backgroundOutput.length > MAX_BACKGROUND_EVENTS) this.holdWorkers();
    this.wakeReader?.();
  }

  warn(warning: string): void {
    this.backgroundPrinted(STDERR, Buffer.from(`fnsh: ${warning}\n`));
  }

  workerReady(): void {
    this.pacer?.startedLate();
    this.dispatchSoon();
  }

  failedToStart(slot: Slot, error: StartupError): void {
    try {
      const warning = this.slots.lose(slot, error);
      if (warning) this.warn(warning);
    } catch (error) {
      this.fail(error);
    }
  }

  private nextEvent(): RunEvent | undefined {
    return this.backgroundOutput.shift() ?? this.live?.next() ?? this.queue.nextEvent();
  }

  private conclude(task: Task, given: Outcomes): void {
    const { judge } = this;
    const outcomes = judge.withFilesChecked(task, given);
    this.tidyUp(task);
    if (!this.isHalted && judge.grantsRetry(task, outcomes)) return;
    const consequence = judge.accept(task, outcomes);
    if (consequence === "stop" && !this.isHalted) this.stop({});
    if (consequence === "drain" && !this.isHalted) {
      if (this.queue.waitingItems > 0 || !this.inputEnd) this.backgroundPrinted(STDERR, this.settings.policy.notice);
      this.drain({});
    }
    this.queue.record(task, outcomes);
  }

  /** After a try, however it has ended. */
  private tidyUp(task: Task): void {
    this.live?.finish(task);
    const notes = this.judge.abandonFiles(task);
    if (notes) this.record(task, { stream: STDERR, bytes: Buffer.from(notes) });
  }

  /** A flood that has ended tells nobody, though the workers that it held up may go on. */
  private async nextNews(): Promise<void> {
    const timer = this.queue.flood.isOn ? setTimeout(() => this.wakeReader?.(), FLOOD_MS) : undefined;
    await new Promise<void>((resolve) => (this.wakeReader = resolve));
    clearTimeout(timer);
  }

  private async feed(blocks: Blocks): Promise<void> {
    try {
      for await (const block of blocks) {
        if (this.isHalted) return;
        if (block.items.count > 0) this.queue.add(block);
        this.dispatch();
        while (!this.isHalted && this.sizer.isPlenty(this.queue.waitingItems))
          await new Promise<void>((resolve) => (this.wakeFeeder = resolve));
        if (this.isHalted) return;
      }
      this.inputEnd ??= {};
    } catch (error) {
      this.inputEnd ??= { error };
    }
    this.wakeReader?.();
  }

  /** Not from within the read that told us: a worker's next batch must not meet the rest of that read. */
  private dispatchSoon(): void {
    queueMicrotask(() => this.dispatch());
  }

  dispatch(): void {
    const { queue, slots, sizer } = this;
    const { retries = 0 } = this.settings.controls;
    while (!this.isHalted && queue.canTake && this.judge.isNeeded(queue.next)) {
      const slot = slots.findFree();
      const verdict = slot && this.admission.decide(queue.next, () => this.countRunning());
      if (!slot || verdict === "wait") break;
      const task = queue.take(sizer.sizeFor(slot, queue.waitingItems), MAX_BATCH_BYTES, retries);
      if (verdict === "skip") queue.finish(task);
      if (verdict === "skip" || this.screenOut(task)) continue;
      slot.start(task, this);
      const mayBeRecalled = slots.capacity > 1 && (task.to - task.from > 1 || slot.launcher !== undefined);
      if (mayBeRecalled) this.overdueTimer ??= setInterval(() => this.recallOverdue(), CHECK_MS);
    }
    this.holdWorkers();
    if (!sizer.isPlenty(queue.waitingItems)) this.wakeFeeder?.();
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

  private holdWorkers(): void {
    const isBackgroundFull = this.backgroundOutput.length > MAX_BACKGROUND_EVENTS;
    for (const slot of this.slots.all) {
      slot.hold(slot.task ? this.mustWait(slot.task) : isBackgroundFull);
      slot.holdRetired(isBackgroundFull);
    }
  }

  private mustWait(task: Task): boolean {
    return this.live ? this.live.isPlenty : this.queue.mustWait(task);
  }

  private countRunning(): number {
    return this.slots.all.filter((slot) => slot.task).length;
  }

  /** Items have turned slow, so those that wait behind one are better dealt again. */
  private recallOverdue(): void {
    const isOneIdle = this.queue.waitingItems === 0 && this.countRunning() < this.slots.capacity;
    for (const slot of this.slots.all)
      if (slot.recallIfOverdue(isOneIdle ? CHECK_MS : 2 * BATCH_MS)) this.sizer.startAgain();
    this.dispatch();
  }
}
