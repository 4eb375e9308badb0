import type { Blocks, Evaluator, RunEvent } from "../events.js";
import { Pacer } from "../pacer.js";
import { within } from "../within.js";
import { Schedule } from "./schedule.js";
import type { PoolSettings } from "./settings.js";
import { Slots } from "./slots.js";

const LINGER_MS = 200;

/** The back end of long-lived shells. Workers last from one run to the next. */
export class Pool implements Evaluator {
  private readonly slots: Slots;
  private readonly pacer: Pacer | undefined;
  private schedule: Schedule | undefined;
  private ending: Promise<unknown> = Promise.resolve();

  constructor(private readonly settings: PoolSettings) {
    this.slots = new Slots(settings);
    const { startGapMs } = settings.controls;
    this.pacer = startGapMs === undefined ? undefined : new Pacer(startGapMs);
  }

  async *run(blocks: Blocks): AsyncGenerator<RunEvent> {
    const { signal } = this.settings.observer;
    signal?.throwIfAborted();
    const schedule = new Schedule(this.settings, this.slots, this.pacer);
    const abort = (): void => {
      schedule.fail(signal?.reason);
      this.closeSlots("end");
    };
    this.schedule = schedule;
    signal?.addEventListener("abort", abort);
    try {
      yield* schedule.events(blocks);
      if (this.settings.recording.lingers) {
        await within(LINGER_MS, Promise.all(this.slots.all.map((slot) => slot.retire())));
        yield* schedule.takeStrays();
      }
    } finally {
      signal?.removeEventListener("abort", abort);
      this.schedule = undefined;
      if (this.slots.all.some((slot) => slot.task)) await this.closeSlots("end");
    }
  }

  async signalWorkers(signal: "STOP" | "CONT"): Promise<void> {
    await this.slots.guardian?.signalAll(signal);
  }

  async close(): Promise<void> {
    this.schedule?.halt();
    await this.closeSlots(this.schedule ? "end" : "release");
    await this.slots.guardian?.dismiss();
  }

  private closeSlots(how: "end" | "release"): Promise<unknown> {
    this.ending = Promise.all([this.ending, ...this.slots.all.map((slot) => slot.close(how))]);
    return this.ending;
  }
}
