import type { ByteList } from "./byte-list.js";
import type { ItemBlock } from "./item-block.js";

/**
 * What a verb wants from its lambda:
 * - "status": only whether it succeeded;
 * - "value": a template's text, a number, or the output of code less its trailing newlines;
 * - "output": whatever the code prints, exactly.
 */
export type Yield = "status" | "value" | "output";

/** A status that only a kernel gives: it cannot be sure what the shell would do with this item. */
export const BAILED_OUT = -1;

/**
 * What became of the items `from .. to` of a block. `statuses` and `values` are indexed by position in the block.
 * Their memory may be reused once the next outcomes are asked for.
 */
export interface Outcomes {
  readonly block: ItemBlock;
  readonly from: number;
  readonly to: number;
  readonly statuses: Int16Array;
  /** Every bit that is set in any of these statuses, if known. It spares a look at each. */
  readonly statusBits?: number;
  /**
   * For "value" and "output". The entries lie end to end, so that any run of them is printed with one write:
   * a value is followed by the terminator (which `ends` leaves out), and output by nothing.
   */
  readonly values?: ByteList;
  /** Failures that fnsh itself found, by position: ordinary text such as `not a number: "x"`. Their status is not 0. */
  readonly faults?: ReadonlyMap<number, string>;
  /** Those of arithmetic that was asked for numbers: its own, or one list for each option of the verb. */
  readonly numbers?: readonly Numbers[];
  /** For an item that ran alone in a worker. */
  readonly attempt?: Attempt;
}

/** By position, for the items that have not failed. */
export interface Numbers {
  /** NaN for an integer that a double cannot hold. */
  readonly doubles: Float64Array;
  /** Such an integer. */
  readonly longAt: (position: number) => bigint;
}

export interface Attempt {
  readonly seconds: number;
  readonly tries: number;
  readonly host?: string;
}

export interface KernelOptions {
  readonly yields: Yield;
  /** The byte that follows each value: a newline or NUL. */
  readonly terminator: number;
}

export interface KernelOutcomes extends Outcomes {
  /** BAILED_OUT if any item has, since that status has every bit set. */
  readonly statusBits: number;
  readonly messages?: readonly Message[];
}

/** Bytes that an item has printed on stderr. */
export interface Message {
  readonly position: number;
  /** How far the item's output had got, as a place in the bytes of `values`. */
  readonly offset: number;
  readonly bytes: Buffer;
}

/** A lambda compiled to JavaScript. It has no effects, so running an item twice or needlessly does no harm. */
export interface Kernel {
  /** Runs at least one item, starting at `from`. It may stop short of the block's end to keep its output small. */
  run(block: ItemBlock, from: number): KernelOutcomes;
}
