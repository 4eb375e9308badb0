import type { ByteString } from "../../base/bytes.js";
import type { GrowingBuffer } from "../../base/growing-buffer.js";
import { type Item, itemAt } from "../../base/item-block.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import type { Attempt } from "../../base/outcomes.js";
import { now } from "../clock.js";
import { type RunEvent, STDERR, STDOUT, type Stream } from "../events.js";
import { BULK_BYTES } from "./chunks.js";
import type { PoolSettings } from "./settings.js";
import type { Task } from "./tasks/task.js";

const NEWLINE = 0x0a;
const KEPT_BYTES = 1000;

/** Turns what one worker reports into the events of its task: a few for each read, however many items that held. */
export class Recorder {
  /** The item that runs now. */
  position: number;
  /** If the observer watches: when it started, and the end of what it has printed. */
  itemStartedAt = 0;
  lastOutput: ByteString = "";
  private reported: number;
  private faults: Map<number, string> | undefined;
  /** Where the running item's bytes start in `stdout`. */
  private itemStart = 0;
  private readonly item: Item | undefined;

  constructor(
    readonly task: Task,
    private readonly stdout: GrowingBuffer,
    private readonly settings: PoolSettings,
    private readonly emit: (event: RunEvent) => void,
  ) {
    this.position = task.from;
    this.reported = task.from;
    this.item = settings.controls.namesItems ? itemAt(task.block, task.from) : undefined;
    stdout.length = 0;
  }

  get isComplete(): boolean {
    return this.position >= this.task.to;
  }

  get isValueTooLong(): boolean {
    return this.settings.recording.gathers !== undefined && this.stdout.length - this.itemStart > MAX_ITEM_BYTES + 1;
  }

  printed(stream: Stream, bytes: Buffer, start: number, end: number): void {
    if (this.settings.observer.watches)
      this.lastOutput =
        this.lastOutput.slice(-KEPT_BYTES) + bytes.toString("latin1", Math.max(start, end - KEPT_BYTES), end);
    if (stream === STDERR) this.emit({ stream, bytes: bytes.subarray(start, end), item: this.item });
    else if (!this.settings.recording.gathers && end - start >= BULK_BYTES) {
      this.flushOutput();
      this.emit({ stream, bytes: end - start === bytes.length ? bytes : bytes.subarray(start, end), item: this.item });
    } else if (!this.isValueTooLong) this.stdout.append(bytes, start, end);
  }

  itemEnded(status: number, fault?: string): void {
    const { position, stdout } = this;
    const { statuses, valueStarts, valueEnds } = this.task.blockResults;
    const { gathers } = this.settings.recording;
    const { guardStatus } = this.settings.verdicts;
    statuses[position] = status === guardStatus ? 1 : status;
    if (fault !== undefined || status === guardStatus)
      this.faults = (this.faults ?? new Map()).set(position, fault ?? "");
    if (gathers) {
      if (fault !== undefined) stdout.length = this.itemStart;
      while (gathers.trimsNewlines && stdout.length > this.itemStart && stdout.bytes[stdout.length - 1] === NEWLINE)
        stdout.length--;
      valueStarts[position] = this.itemStart;
      valueEnds[position] = stdout.length;
      if (gathers.terminator !== undefined) stdout.appendByte(gathers.terminator);
    }
    this.itemStart = stdout.length;
    this.position++;
    if (this.settings.observer.watches) [this.itemStartedAt, this.lastOutput] = [now(), ""];
  }

  /** Gives out what a read has brought. Returns how long the rest of the task is likely to take at least. */
  flush(elapsedMs: number): number {
    const { position, task } = this;
    this.flushOutput();
    // The last outcome waits for the end of the batch, and so for all of its stderr.
    if (!this.isComplete) this.flushOutcomes(undefined);
    return position === task.from ? 0 : 0.7 * (elapsedMs / (position - task.from)) * (task.to - position - 1);
  }

  finish(attempt: Attempt | undefined): void {
    this.flushOutput();
    this.flushOutcomes(this.task.to - this.task.from === 1 ? attempt : undefined);
  }

  private flushOutput(): void {
    if (!this.settings.recording.gathers && this.stdout.length > 0)
      this.emit({ stream: STDOUT, bytes: this.stdout.take(), item: this.item });
  }

  private flushOutcomes(attempt: Attempt | undefined): void {
    const { position, reported, faults } = this;
    if (position === reported) return;
    const { block, statuses, valueStarts: starts, valueEnds: ends } = this.task.blockResults;
    const values = this.settings.recording.gathers && {
      bytes: this.stdout.take(this.itemStart),
      starts,
      ends,
      count: position,
    };
    this.reported = position;
    this.itemStart = 0;
    this.faults = undefined;
    this.emit({ block, from: reported, to: position, statuses, values, faults, attempt });
  }
}
