import type { ItemBlock } from "../../base/item-block.js";
import type { Guardian } from "../../system/guardian.js";
import type { Sentinel } from "../../system/sentinel.js";
import type { Stream } from "../events.js";
import type { Launcher } from "../job.js";

/** What runs a slot's items: a worker, which is a long-lived shell, or a program for each item. */
export interface Runner {
  /** Whether the rest of a batch can be taken back from it. */
  readonly isGated: boolean;
  /** In its present batch, it looks at the gate only after so many items. Without this, after each. */
  readonly groupItems?: number;
  run(block: ItemBlock, from: number, to: number): void;
  /** Once this returns, no item will start but the first that is still unreported, and the rest of its group. */
  recall(): void;
  /** While held, nothing is read, so an item that prints soon waits. */
  hold(held: boolean): void;
  /** Nothing is expected of it for this long, so its output may gather. */
  deferReads(milliseconds: number): void;
  /** It will get no more items. Resolves when nothing is left that could print. */
  retire(): Promise<void>;
  /** It will get no more items. Waits a moment for its background jobs; what they print later stays unread. */
  linger(): Promise<void>;
  /** After that. Background jobs live on, and may print, as they do after a loop. */
  release(): Promise<void>;
  /** Ends all that it started. Until then it is still heard, since a handler that prints must not die of it. */
  end(): Promise<void>;
}

export interface RunnerListener {
  ready(): void;
  /** The bytes are the listener's to keep. */
  printed(stream: Stream, bytes: Buffer, start: number, end: number): void;
  /** Some bytes of a copied file have moved, or the item itself is about to start. */
  advanced(): void;
  itemEnded(status: number, fault?: string): void;
  /** All that one read brought has been told. */
  caughtUp(): void;
  /** A status other than 0 belongs to an item that made the shell drop the rest. */
  batchEnded(status: number): void;
  /** `isCutOff` means that the launcher went, and not the shell behind it. */
  died(status: number, isCutOff: boolean): void;
  /** The run cannot go on. */
  fail(error: unknown): void;
  /** No item has run in it since it was last idle, and none can. */
  failedToStart(error: StartupError): void;
}

/** Why a runner did not start: the cause that we found, or the last that it printed. */
export type StartupError = string | { readonly stdout: string; readonly stderr: string };

export interface RunnerPlace {
  /** `$FNSH_SLOT`. */
  readonly slot: number;
  readonly launcher: Launcher | undefined;
  readonly guardian: Guardian;
  /** Where the items share our process group. A process's end is reported only after the signal that may have caused it. */
  readonly sentinel: Sentinel | undefined;
}

/** The listener hears nothing before the promise has been kept. */
export type StartRunner = (place: RunnerPlace, listener: RunnerListener) => Promise<Runner>;
