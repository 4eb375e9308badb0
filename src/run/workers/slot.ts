import { describeError } from "../../base/errors.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import { now } from "../clock.js";
import { TIMED_OUT } from "../controls.js";
import type { RunEvent, Stream } from "../events.js";
import type { Launcher } from "../job.js";
import { Deadline } from "./deadline.js";
import type { Guardian } from "./guardian.js";
import { Recorder } from "./recorder.js";
import type { PoolSettings } from "./settings.js";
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
  /** The task was cut short, and its worker has no gate to stop it at the new end. */
  overruns?: boolean;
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

  constructor(
    private readonly number: number,
    readonly launcher: Launcher | undefined,
    private readonly settings: PoolSettings,
    private readonly guardian: Guardian,
  ) {}

  get task(): Task | undefined {
    return this.running?.recorder.task;
  }

  get readyWorker(): Worker | undefined {
    return this.worker?.isReady ? this.worker : undefined;
  }

  start(task: Task, owner: SlotOwner): void {
    const recorder = new Recorder(task, this.stdout, this.settings, (event) => owner.record(task, event));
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
    const { isHarmless } = this.settings.worker.program;
    if (!worker || !(isHarmless || worker.isGated) || recorder.position + 1 >= recorder.task.to) return false;
    worker.recall();
    if (this.running !== running) return true;
    running.overruns ||= isHarmless && recorder.position + 1 < recorder.task.to;
    this.owner?.giveBack(recorder.task, recorder.position + 1);
    return true;
  }

  hold(held: boolean): void {
    this.isHeld = held;
    this.worker?.hold(held);
  }

  /** Ends the running item, which then has no outcome. What it has printed is kept. */
  interrupt(): void {
    this.worker?.drain();
    if (this.running) this.endWorker();
  }

  /** Gives up its workers, by ending all that they started or by letting them exit. */
  async close(how: "end" | "release"): Promise<void> {
    const workers = [...this.retired, ...(this.worker ? [this.worker] : [])];
    this.running?.deadline?.cancel();
    this.retired.clear();
    this.worker = undefined;
    this.running = undefined;
    this.isStarting = false;
    await Promise.all([this.ending, ...workers.map((worker) => worker[how]())]);
  }

  /** Lets the idle worker exit. Resolves when its background jobs, and those of earlier ones, can print no more. */
  retire(): Promise<unknown> {
    const worker = this.readyWorker;
    if (worker) {
      this.worker = undefined;
      worker.hold(false);
      worker.dismiss();
      this.retired.add(worker);
      worker.silenced.then(() => {
        if (this.retired.delete(worker)) this.guardian.release(worker.tree);
      });
    }
    return Promise.all([...this.retired].map((retired) => retired.silenced));
  }

  private async startWorker(): Promise<void> {
    this.isStarting = true;
    const pipes = await this.guardian.makePipes();
    const worker: Worker = new Worker(
      this.settings.worker,
      this.number,
      this.launcher,
      pipes,
      this.guardian,
      this.listenTo(() => worker),
    );
    if (this.isStarting && !this.worker) this.worker = worker;
    else await worker.end();
  }

  private run(): void {
    const { running, worker } = this;
    if (!running || !worker) return;
    const { task } = running.recorder;
    const { timeout } = this.settings.controls;
    running.startedAt = now();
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
    const recorder = (): Recorder | undefined => (isCurrent() ? this.running?.recorder : undefined);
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
        else if (isCurrent() || this.retired.has(source()))
          this.owner?.strayOutput(stream, Buffer.from(bytes.subarray(start, end)));
      },
      itemEnded: (status) => {
        const current = recorder();
        current?.itemEnded(status);
        if (current) this.running?.deadline?.restart();
        if (current && this.running?.overruns && current.isComplete) this.endWorker();
      },
      caughtUp: () => {
        const current = recorder();
        if (current?.isValueTooLong) this.endWorker(1, "the value is longer than the limit of 64 MiB");
        else if (current && this.running) source().napAtMost(current.flush(now() - this.running.startedAt));
      },
      batchEnded: (status) => {
        const current = recorder();
        if (!current) return;
        if (this.settings.recording.retiresWorkers) this.retire();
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
    if (status !== undefined && running && !running.recorder.isComplete) running.recorder.itemEnded(status, fault);
    // The outcome waits, so that neither a retry nor the log gets ahead of the item's end.
    this.ending = Promise.all([this.ending, worker?.end()]).then(() => {
      if (running && this.running === running) this.finish();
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
