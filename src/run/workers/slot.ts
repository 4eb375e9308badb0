import { describeError } from "../../base/errors.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import { itemAt } from "../../base/item-block.js";
import { now } from "../clock.js";
import { TIMED_OUT } from "../controls.js";
import type { RunEvent, RunningItem, Stream } from "../events.js";
import type { Files, Launcher } from "../job.js";
import { Deadline } from "./deadline.js";
import type { Copier } from "./files/copy/copier.js";
import type { Guardian } from "./guardian.js";
import { Recorder } from "./recorder.js";
import type { PoolSettings } from "./settings.js";
import type { Starter } from "./start/starter.js";
import { SlabWriter } from "./tasks/slabs.js";
import type { Task } from "./tasks/task.js";
import { type Complaint, Worker, type WorkerListener } from "./worker.js";

/** What a slot tells the run that it serves. */
export interface SlotOwner {
  record(task: Task, event: RunEvent): void;
  /** The task's items from `position` on were not started. */
  giveBack(task: Task, position: number): void;
  finished(task: Task, milliseconds: number): void;
  /** A background job printed when no item was running. */
  strayOutput(stream: Stream, bytes: Buffer): void;
  workerReady(): void;
  failedToStart(slot: Slot, complaint: Complaint): void;
}

interface Running {
  readonly recorder: Recorder;
  startedAt: number;
  deadline?: Deadline;
  /** Who runs it, and is heard until all that it started has gone. */
  worker?: Worker;
  /** The running item's fate is sealed, whatever its worker may yet say. */
  isDecided?: boolean;
}

/** What ssh gives when it loses its host. */
const CUT_OFF = 255;
/** After this, an item is taken back from a worker that is still connecting. */
const CONNECTING_MS = 2000;

/** One of the places, 1 to jobs, in which items run. It starts a worker when it needs one, and again if that dies. */
export class Slot {
  /** When its launcher last failed, if it has not worked since. */
  lostAt: number | undefined;
  isStarting = false;
  private worker: Worker | undefined;
  private readonly retired = new Set<Worker>();
  private running: Running | undefined;
  private owner: SlotOwner | undefined;
  private isHeld = false;
  private ending: Promise<unknown> = Promise.resolve();
  private readonly stdout = new GrowingBuffer();
  private readonly slabs = new SlabWriter();

  constructor(
    private readonly number: number,
    readonly launcher: Launcher | undefined,
    private readonly settings: PoolSettings,
    private readonly guardian: Guardian,
    private readonly starter: Starter,
  ) {}

  get task(): Task | undefined {
    return this.running?.recorder.task;
  }

  get runningItem(): RunningItem | undefined {
    if (!this.running || this.running.recorder.isComplete) return undefined;
    const { task, position, itemStartedAt, lastOutput } = this.running.recorder;
    const seconds = (now() - Math.max(this.running.startedAt, itemStartedAt)) / 1000;
    return { item: itemAt(task.sheet.block, position), seconds, host: this.launcher?.name, lastOutput };
  }

  get readyWorker(): Worker | undefined {
    return this.worker?.isReady ? this.worker : undefined;
  }

  start(task: Task, owner: SlotOwner): void {
    const recorder = new Recorder(task, this.stdout, this.settings, (event) => owner.record(task, event), this.slabs);
    this.running = { recorder, startedAt: now() };
    this.owner = owner;
    if (this.readyWorker) this.run();
    else this.startWorker().catch((error) => this.failToStart(describeError(error)));
  }

  /** Takes back the items that have not started, if the batch has run for longer than `milliseconds`. */
  recallIfOverdue(milliseconds: number): boolean {
    const { running, readyWorker: worker } = this;
    if (!running || now() - running.startedAt < milliseconds) return false;
    if (this.isStarting && this.launcher && now() - running.startedAt > CONNECTING_MS) this.finish();
    const { recorder } = running;
    if (!worker?.isGated || recorder.position + 1 >= recorder.task.to) return false;
    worker.recall();
    if (this.running !== running) return true;
    this.owner?.giveBack(recorder.task, recorder.position + 1);
    return true;
  }

  hold(held: boolean): void {
    this.isHeld = held;
    (this.running?.worker ?? this.worker)?.hold(held);
  }

  holdRetired(held: boolean): void {
    for (const worker of this.retired) worker.hold(held);
  }

  /** Ends the running item. It has an outcome only if it finishes before the signal reaches it. */
  interrupt(): void {
    this.worker?.recall();
    if (this.running) this.endWorker();
  }

  /** Ends what the items that have finished left running. */
  endBackgroundJobs(): void {
    this.ending = Promise.all([this.ending, ...[...this.retired].map((worker) => worker.end())]);
    this.retired.clear();
    if (!this.running) this.endWorker();
  }

  linger(): Promise<unknown> {
    return Promise.all(this.workers().map((worker) => worker.linger()));
  }

  /** Gives up its workers, by ending all that they started or by leaving it be. They are heard no more. */
  async close(how: "end" | "release"): Promise<void> {
    const workers = this.workers();
    if (how === "end") for (const worker of [...workers, this.running?.worker]) worker?.hold(false);
    this.running?.deadline?.cancel();
    this.retired.clear();
    this.worker = undefined;
    this.running = undefined;
    this.owner = undefined;
    this.isStarting = false;
    await Promise.all([this.ending, ...workers.map((worker) => worker[how]())]);
  }

  private workers(): Worker[] {
    return [...this.retired, ...(this.worker ? [this.worker] : [])];
  }

  /** Lets the idle worker exit, and listens on while its background jobs can print. */
  retire(worker: Worker): void {
    this.worker = undefined;
    worker.dismiss();
    this.retired.add(worker);
    worker.awaitSilence().then(() => {
      if (this.retired.delete(worker)) this.guardian.release(worker.tree);
    });
  }

  private async startWorker(): Promise<void> {
    this.isStarting = true;
    const copier = this.settings.files?.copies ? await this.makeCopier(this.settings.files) : undefined;
    const start = await this.starter.prepare();
    const worker: Worker = new Worker(
      this.settings.worker,
      this.number,
      this.launcher,
      start,
      this.guardian,
      this.listenTo(() => worker),
      copier,
    );
    if (this.isStarting && !this.worker) this.worker = worker;
    else await worker.end();
  }

  private async makeCopier(files: Files): Promise<Copier | undefined> {
    const { Copier } = await import("./files/copy/copier.js");
    return this.launcher && new Copier(files, this.launcher.name, this.guardian);
  }

  private run(): void {
    const { running, worker } = this;
    if (!running || !worker) return;
    const { task } = running.recorder;
    const { timeout } = this.settings.controls;
    running.startedAt = now();
    running.worker = worker;
    running.deadline =
      timeout &&
      new Deadline(
        timeout.milliseconds,
        () => this.isHeld,
        () => {
          const { position } = running.recorder;
          // The item may be ending at this very moment, and the next must not be killed in its place.
          worker.recall();
          if (this.running === running && running.recorder.position === position)
            this.endWorker(TIMED_OUT, `timed out after ${timeout.text}`);
        },
      );
    worker.run(task.sheet.block, task.from, task.to);
  }

  private listenTo(source: () => Worker): WorkerListener {
    const isCurrent = (): boolean => this.worker === source();
    const recorder = (): Recorder | undefined =>
      this.running?.worker === source() ? this.running.recorder : undefined;
    return {
      ready: () => {
        if (!isCurrent()) return;
        this.isStarting = false;
        this.lostAt = undefined;
        this.run();
        this.owner?.workerReady();
      },
      printed: (stream, bytes, start, end) => {
        const current = recorder();
        if (current) current.printed(stream, bytes, start, end);
        else this.owner?.strayOutput(stream, Buffer.from(bytes.subarray(start, end)));
      },
      // The limit is on the item's own time, and on a copy that stands still.
      advanced: () => this.running?.deadline?.restart(),
      itemEnded: (status, fault) => {
        const current = recorder();
        if (!current || this.running?.isDecided) return;
        current.itemEnded(status, fault);
        this.running?.deadline?.restart();
      },
      caughtUp: () => {
        const current = recorder();
        if (current?.isValueTooLong && isCurrent()) this.endWorker(1, "the value is longer than the limit of 64 MiB");
        else if (current && this.running) source().napAtMost(current.flush(now() - this.running.startedAt));
      },
      batchEnded: (status) => {
        const current = recorder();
        if (!current || !isCurrent()) return;
        if (this.settings.recording.retiresWorkers) this.retire(source());
        // Even without a status the first item counts as run, or a lambda that drops its batch would do so for ever.
        if (!current.isComplete && (status !== 0 || current.position === current.task.from)) current.itemEnded(status);
        this.finish();
      },
      died: (status, isCutOff) => {
        if (isCurrent())
          this.endWorker(
            isCutOff ? CUT_OFF : status,
            isCutOff ? `lost the connection to ${this.launcher?.name}` : undefined,
          );
      },
      failedToStart: (complaint) => {
        if (isCurrent()) this.failToStart(complaint);
      },
    };
  }

  private failToStart(complaint: Complaint): void {
    this.owner?.failedToStart(this, complaint);
    this.endWorker();
  }

  /** Ends the worker and all that it started. The running item gets the status, if one is given, and the rest wait again. */
  private endWorker(status?: number, fault?: string): void {
    const { worker, running } = this;
    this.worker = undefined;
    this.isStarting = false;
    running?.deadline?.cancel();
    if (running && status !== undefined) running.isDecided = true;
    // The outcome waits, so that neither a retry nor the log gets ahead of the item's end and its last words.
    this.ending = Promise.all([this.ending, worker?.end()]).then(() => {
      if (!running || this.running !== running) return;
      if (status !== undefined && !running.recorder.isComplete) running.recorder.itemEnded(status, fault);
      this.finish();
    });
  }

  private finish(): void {
    if (!this.running) return;
    const { recorder, startedAt, deadline } = this.running;
    const milliseconds = now() - startedAt;
    this.running = undefined;
    deadline?.cancel();
    recorder.finish({
      seconds: Math.round(milliseconds) / 1000,
      tries: recorder.task.retries + 1,
      host: this.launcher?.name,
    });
    this.owner?.giveBack(recorder.task, recorder.position);
    this.owner?.finished(recorder.task, milliseconds);
  }
}
