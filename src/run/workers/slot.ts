import { describeError } from "../../base/errors.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import { itemAt } from "../../base/item-block.js";
import type { Clock } from "../clock.js";
import { TIMED_OUT } from "../controls.js";
import type { RunEvent, RunningItem, Stream } from "../events.js";
import type { Launcher } from "../job.js";
import { Deadline } from "./deadline.js";
import { Recorder } from "./recorder.js";
import type { Runner, RunnerListener, StartupError } from "./runner.js";
import type { PoolSettings } from "./settings.js";
import type { Task } from "./tasks/task.js";

/** What a slot tells the run that it serves. */
export interface SlotOwner {
  record(task: Task, event: RunEvent): void;
  /** The task's items from `position` on were not started. */
  giveBack(task: Task, position: number): void;
  finished(task: Task, milliseconds: number): void;
  /** A background job printed when no item was running. */
  backgroundPrinted(stream: Stream, bytes: Buffer): void;
  workerReady(): void;
  fail(error: unknown): void;
  failedToStart(slot: Slot, error: StartupError): void;
}

/** A task in a slot. */
interface Batch {
  readonly recorder: Recorder;
  readonly startedAt: number;
}

/** One life of a runner, which has none until its start has got that far. */
interface Life {
  runner?: Runner;
}

/** What the item that was running gets. Without one it has an outcome only if it finishes before the signal reaches it. */
interface Failure {
  readonly status: number;
  readonly fault?: string;
}

type State =
  | { readonly name: "empty" }
  /** Its batch may be taken back, for a slot that is ready sooner. */
  | { readonly name: "starting"; readonly life: Life; readonly batch?: Batch }
  | { readonly name: "idle"; readonly life: Life }
  | { readonly name: "running"; readonly life: Life; readonly batch: Batch; readonly deadline?: Deadline }
  /** The outcome waits for the whole process tree, so that neither a retry nor the log gets ahead of its last output. */
  | { readonly name: "ending"; readonly life: Life; readonly batch: Batch; readonly failure?: Failure };

/** What ssh gives when it loses its host. */
const CUT_OFF = 255;
/** After this, an item is taken back from a worker that is still connecting. */
const CONNECTING_MS = 2000;

/** One of the places, 1 to jobs, in which items run. It starts a runner when it needs one, and again if that dies. */
export class Slot {
  /** When its launcher last failed, if it has not worked since. */
  lostAt: number | undefined;
  private state: State = { name: "empty" };
  /** Runners that get no more items, but whose background jobs may still print. */
  private readonly retired = new Set<Runner>();
  private endings: Promise<unknown> = Promise.resolve();
  private owner: SlotOwner | undefined;
  private isHeld = false;
  private readonly stdout = new GrowingBuffer();

  constructor(
    readonly number: number,
    readonly launcher: Launcher | undefined,
    private readonly settings: PoolSettings,
    private readonly startRunner: (listener: RunnerListener) => Promise<Runner>,
    private readonly clock: Clock,
  ) {}

  get task(): Task | undefined {
    return this.batch?.recorder.task;
  }

  get isStarting(): boolean {
    return this.state.name === "starting";
  }

  get isInUse(): boolean {
    return this.state.name !== "empty";
  }

  get readyRunner(): Runner | undefined {
    return this.state.name === "idle" || this.state.name === "running" ? this.state.life.runner : undefined;
  }

  get runningItem(): RunningItem | undefined {
    const { batch } = this;
    if (!batch || batch.recorder.isComplete) return undefined;
    const { task, position, itemStartedAt, lastOutput } = batch.recorder;
    const seconds = (this.clock.now() - Math.max(batch.startedAt, itemStartedAt)) / 1000;
    return { item: itemAt(task.block, position), seconds, host: this.launcher?.name, lastOutput };
  }

  /** For a slot that is empty or idle. */
  start(task: Task, owner: SlotOwner): void {
    const recorder = new Recorder(task, this.stdout, this.settings, (event) => owner.record(task, event));
    this.owner = owner;
    if (this.state.name === "idle") this.run(this.state.life, recorder);
    else this.begin({ recorder, startedAt: this.clock.now() });
  }

  /** Takes back the items that have not started, if the batch has run for longer than `milliseconds`. */
  recallIfOverdue(milliseconds: number): boolean {
    const { state, batch } = this;
    const elapsedMs = this.clock.now() - (batch?.startedAt ?? Infinity);
    if (!batch || elapsedMs < milliseconds) return false;
    if (state.name === "starting" && this.launcher && elapsedMs > CONNECTING_MS)
      this.finish(batch, { name: "starting", life: state.life });
    const runner = state.name === "running" ? state.life.runner : undefined;
    const { recorder } = batch;
    const { task } = recorder;
    const groupEnd = (size = 1): number => recorder.position + size - ((recorder.position - task.from) % size);
    if (!runner?.isGated || groupEnd(runner.groupItems) >= task.to) return false;
    runner.recall();
    // The recall reads what has come, which may be the end of the batch.
    if (this.batch === batch) this.owner?.giveBack(task, groupEnd(runner.groupItems));
    return true;
  }

  /** Leaves what its runner prints unread, and what its retired ones do. */
  hold(held: boolean, areRetiredHeld = held): void {
    this.isHeld = held;
    this.life?.runner?.hold(held);
    for (const runner of this.retired) runner.hold(areRetiredHeld);
  }

  /** Ends the running item. It reads nothing, so it may be called from within a read. */
  interrupt(): void {
    if (this.batch) this.end();
  }

  /** Ends what the items that have finished left running. */
  endBackgroundJobs(): void {
    for (const runner of this.retired) this.awaitEnd(runner.end());
    this.retired.clear();
    if (!this.batch) this.end();
  }

  /** Lets the idle runner go, and listens on while its background jobs can print. */
  retire(): void {
    const runner = this.readyRunner;
    if (!runner) return;
    this.state = { name: "empty" };
    this.retired.add(runner);
    runner.retire().then(() => (this.retired.delete(runner) ? runner.release() : undefined));
  }

  linger(): Promise<unknown> {
    return Promise.all([...this.retired, this.readyRunner].map((runner) => runner?.linger()));
  }

  /** Gives up its runners, by ending all that they started or by leaving it be. They are heard no more. */
  async close(how: "end" | "release"): Promise<void> {
    const { state } = this;
    const runners = [
      ...this.retired,
      ...(state.name === "empty" || state.name === "ending" ? [] : [state.life.runner]),
    ];
    if (how === "end") for (const runner of [...runners, this.life?.runner]) runner?.hold(false);
    this.retired.clear();
    this.moveTo({ name: "empty" });
    this.owner = undefined;
    await Promise.all([this.endings, ...runners.map((runner) => runner?.[how]())]);
  }

  private get batch(): Batch | undefined {
    return "batch" in this.state ? this.state.batch : undefined;
  }

  private get life(): Life | undefined {
    return this.state.name === "empty" ? undefined : this.state.life;
  }

  private moveTo(next: State): void {
    if (this.state.name === "running") this.state.deadline?.cancel();
    this.state = next;
  }

  /** empty → starting */
  private begin(batch: Batch): void {
    const life: Life = {};
    const listener = this.listenTo(life);
    this.moveTo({ name: "starting", life, batch });
    const started = this.startRunner(listener).then(
      (runner) => {
        life.runner = runner;
        return this.state.name === "starting" && this.state.life === life ? undefined : runner.end();
      },
      (error) => listener.failedToStart(describeError(error)),
    );
    this.awaitEnd(started);
  }

  /** starting or idle → running */
  private run(life: Life, recorder: Recorder): void {
    const { timeout } = this.settings.controls;
    const expire = (): void => {
      const { position } = recorder;
      // The item may be ending at this very moment, and the next must not be killed in its place.
      life.runner?.recall();
      if (this.batch?.recorder === recorder && recorder.position === position)
        this.end({ status: TIMED_OUT, fault: `timed out after ${timeout?.text}` });
    };
    const deadline = timeout && new Deadline(this.clock, timeout.milliseconds, () => this.isHeld, expire);
    this.moveTo({ name: "running", life, batch: { recorder, startedAt: this.clock.now() }, deadline });
    const { block, from, to } = recorder.task;
    life.runner?.run(block, from, to);
  }

  /** any → ending → empty. The first reason stands. Items that had not started wait again. */
  private end(failure?: Failure): void {
    const { state, batch } = this;
    if (state.name === "empty" || state.name === "ending") return;
    const ending: State = batch ? { name: "ending", life: state.life, batch, failure } : { name: "empty" };
    this.moveTo(ending);
    this.awaitEnd(state.life.runner?.end());
    this.endings = this.endings.then(() => {
      if (!batch || this.state !== ending) return;
      if (failure && !batch.recorder.isComplete) batch.recorder.itemEnded(failure.status, failure.fault);
      this.finish(batch, { name: "empty" });
    });
  }

  private finish({ recorder, startedAt }: Batch, next: State): void {
    const milliseconds = this.clock.now() - startedAt;
    const { task } = recorder;
    this.moveTo(next);
    recorder.finish({ seconds: Math.round(milliseconds) / 1000, tries: task.retries + 1, host: this.launcher?.name });
    this.owner?.giveBack(task, recorder.position);
    this.owner?.finished(task, milliseconds);
  }

  private awaitEnd(ending: Promise<unknown> | undefined): void {
    this.endings = Promise.all([this.endings, ending]);
  }

  /** An earlier runner may still be heard, but only the one of this life moves the slot. */
  private listenTo(life: Life): RunnerListener {
    const own = (): State | undefined => (this.life === life ? this.state : undefined);
    return {
      ready: () => {
        const state = own();
        if (state?.name !== "starting") return;
        this.lostAt = undefined;
        if (state.batch) this.run(life, state.batch.recorder);
        else this.moveTo({ name: "idle", life });
        this.owner?.workerReady();
      },
      printed: (stream, bytes, start, end) => {
        const state = own();
        if (state?.name === "running" || state?.name === "ending")
          state.batch.recorder.printed(stream, bytes, start, end);
        else this.owner?.backgroundPrinted(stream, bytes.subarray(start, end));
      },
      // The limit is on the item's own time, and on a copy that stands still.
      advanced: () => {
        const state = own();
        if (state?.name === "running") state.deadline?.restart();
      },
      itemEnded: (status, fault) => {
        const state = own();
        if (state?.name === "running") state.deadline?.restart();
        else if (state?.name !== "ending" || state.failure) return;
        state.batch.recorder.itemEnded(status, fault);
      },
      caughtUp: () => {
        const state = own();
        if (state?.name !== "running" && state?.name !== "ending") return;
        const { recorder, startedAt } = state.batch;
        if (recorder.isValueTooLong) this.end({ status: 1, fault: "the value is longer than the limit of 64 MiB" });
        else life.runner?.deferReads(recorder.flush(this.clock.now() - startedAt));
      },
      batchEnded: (status) => {
        const state = own();
        if (state?.name !== "running") return;
        const { recorder } = state.batch;
        // Even without a status the first item counts as run, or a lambda that drops its batch would do so for ever.
        if (!recorder.isComplete && (status !== 0 || recorder.position === recorder.task.from))
          recorder.itemEnded(status);
        this.moveTo({ name: "idle", life });
        if (this.settings.recording.retiresWorkers) this.retire();
        this.finish(state.batch, this.state);
      },
      died: (status, isCutOff) => {
        if (!own()) return;
        this.end(isCutOff ? { status: CUT_OFF, fault: `lost the connection to ${this.launcher?.name}` } : { status });
      },
      fail: (error) => this.owner?.fail(error),
      failedToStart: (error) => {
        if (!own() || this.state.name === "ending") return;
        this.owner?.failedToStart(this, error);
        this.end();
      },
    };
  }
}
