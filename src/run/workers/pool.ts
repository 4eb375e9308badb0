import { Interrupted } from "../../base/errors.js";
import type { Blocks } from "../../base/item-block.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import { realClock } from "../clock.js";
import type { Evaluator, Printed, RunEvent, RunningItem } from "../events.js";
import { Pacer } from "../pacer.js";
import { Schedule, type Shared } from "./schedule.js";
import type { PoolSettings } from "./settings.js";
import { Slots } from "./slots.js";
import { Backlog } from "./tasks/backlog.js";

/** What the workers and the programs have in common. Runners last from one run to the next. */
export class Pool implements Evaluator {
  private readonly slots: Slots;
  private readonly shared: Shared;
  private schedule: Schedule | undefined;
  private hasLingered = false;
  private ending: Promise<unknown> = Promise.resolve();

  constructor(private readonly settings: PoolSettings) {
    this.slots = new Slots(settings, (warning) => this.schedule?.warn(warning));
    const { startGapMs } = settings.controls;
    const pacer = startGapMs === undefined ? undefined : new Pacer(startGapMs);
    this.shared = { slots: this.slots, backlog: new Backlog(), clock: realClock, pacer };
  }

  async *run(blocks: Blocks): AsyncGenerator<RunEvent> {
    const { signal } = this.settings.observer;
    signal?.throwIfAborted();
    const schedule = new Schedule(this.settings, this.shared);
    const abort = (): void => {
      const error = signal?.reason;
      if (error instanceof Interrupted && error.isFromKeyboard && hasControllingTerminal())
        this.slots.guardian?.noteInterrupt();
      schedule.stop({ error });
      for (const slot of this.slots.all) slot.endBackgroundJobs();
    };
    this.schedule = schedule;
    signal?.addEventListener("abort", abort);
    try {
      yield* schedule.events(blocks);
    } finally {
      signal?.removeEventListener("abort", abort);
      this.schedule = undefined;
      if (this.slots.all.some((slot) => slot.task)) await this.closeSlots("end");
    }
  }

  async lastOutput(): Promise<Printed[]> {
    await Promise.all(this.slots.all.map((slot) => slot.linger()));
    this.hasLingered = true;
    const { urgent } = this.shared.backlog;
    const printed: Printed[] = [];
    while (!urgent.isEmpty) printed.push(urgent.shift() as Printed);
    return printed;
  }

  running(): RunningItem[] {
    return this.slots.all.flatMap((slot) => slot.runningItem ?? []);
  }

  async signalWorkers(signal: "STOP" | "CONT"): Promise<void> {
    await this.slots.guardian?.signalAll(signal);
  }

  changeJobs(step: 1 | -1): void {
    this.slots.changeJobs(step);
    this.schedule?.wake();
  }

  async close(): Promise<void> {
    this.schedule?.halt();
    const isCutShort = this.schedule !== undefined || this.settings.observer.signal?.aborted;
    if (!isCutShort && !this.hasLingered) await this.lastOutput();
    await this.closeSlots(isCutShort ? "end" : "release");
    this.slots.sentinel?.dismiss();
    this.settings.files?.endAll();
    this.shared.backlog.spool.close();
    await this.slots.guardian?.dismiss();
  }

  private closeSlots(how: "end" | "release"): Promise<unknown> {
    this.ending = Promise.all([this.ending, ...this.slots.all.map((slot) => slot.close(how))]);
    return this.ending;
  }
}
