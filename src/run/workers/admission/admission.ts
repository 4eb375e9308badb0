import { itemAt } from "../../../base/item-block.js";
import type { Pacer } from "../../pacer.js";
import type { PoolSettings } from "../settings.js";
import type { Task } from "../tasks/task.js";

const ROOM_CHECK_MS = 50;

/** For stderr. */
export interface Announcement {
  readonly bytes: Buffer;
  readonly given: () => void;
}

/** Decides when the next item may start: the machine must have room, `beforeAttempt` must agree, and the pace must be kept. */
export class Admission {
  /** To be given out when all earlier output has been. */
  announcement: Announcement | undefined;
  private timer: NodeJS.Timeout | undefined;
  private isAsking = false;
  /** By index, until the item starts. */
  private readonly answers = new Map<number, boolean>();

  constructor(
    private readonly settings: PoolSettings,
    private readonly pacer: Pacer | undefined,
    /** Called when it is worth asking again. */
    private readonly wake: () => void,
    private readonly fail: (error: unknown) => void,
  ) {}

  decide(task: Task, countRunning: () => number): "start" | "wait" | "skip" {
    const { hasRoom, beforeAttempt } = this.settings;
    const item = beforeAttempt && itemAt(task.block, task.from);
    clearTimeout(this.timer);
    if (this.isAsking) return "wait";
    const answer = item && this.answers.get(item.index);
    if (answer === undefined && hasRoom?.(countRunning()) === false) return this.waitFor(ROOM_CHECK_MS);
    if (item && answer === undefined) {
      this.isAsking = true;
      beforeAttempt(item, task.retries, (bytes) => this.announce(bytes)).then((mayRun) => {
        this.answers.set(item.index, mayRun);
        this.isAsking = false;
        this.wake();
      }, this.fail);
      return "wait";
    }
    const wait = answer === false ? 0 : (this.pacer?.claim() ?? 0);
    if (wait > 0) return this.waitFor(wait);
    if (item) this.answers.delete(item.index);
    return answer === false ? "skip" : "start";
  }

  close(): void {
    clearTimeout(this.timer);
    this.announcement = undefined;
  }

  private announce(bytes: Buffer): Promise<void> {
    return new Promise((given) => {
      this.announcement = { bytes, given };
      this.wake();
    });
  }

  private waitFor(milliseconds: number): "wait" {
    this.timer = setTimeout(this.wake, milliseconds);
    return "wait";
  }
}
