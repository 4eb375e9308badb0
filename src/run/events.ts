import type { ByteString } from "../base/bytes.js";
import type { Blocks, Item } from "../base/item-block.js";
import type { Outcomes } from "../base/outcomes.js";

export const STDOUT = 1;
export const STDERR = 2;
export type Stream = typeof STDOUT | typeof STDERR;

/** Bytes that a lambda printed. They may be reused once the next event is asked for. */
export interface Printed {
  readonly stream: Stream;
  readonly bytes: Buffer;
  /** Whose they are, where that was asked for. */
  readonly item?: Item;
}

/** What a run gives, in input order. An item's output comes before its outcome. */
export type RunEvent = Printed | Outcomes;

export interface RunningItem {
  readonly item: Item;
  readonly seconds: number;
  readonly host?: string;
  /** The end of what it has printed, on either stream. It may start in the middle of a character. */
  readonly lastOutput: ByteString;
}

/** A compiled lambda, with the back end that runs it. */
export interface Evaluator {
  /** One run at a time. Leaving a run early ends the items that it had started. */
  run(blocks: Blocks): AsyncGenerator<RunEvent>;
  /** After the last run: waits a moment for background jobs, and gives what they have printed. */
  lastOutput?(): Promise<Printed[]>;
  /** The items that workers are running now, by slot. */
  running?(): RunningItem[];
  /** Stops or continues the processes that run items, if there are any. */
  signalWorkers?(signal: "STOP" | "CONT"): Promise<void>;
  /** Runs one more item at a time from now on, or one fewer. */
  changeJobs?(step: 1 | -1): void;
  /** Ends whatever still runs, and resolves when it has gone. */
  close(): Promise<void>;
}

export function isPrinted(event: object): event is Printed {
  return "stream" in event;
}
