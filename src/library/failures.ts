import { FnshError } from "../base/errors.js";

export interface ItemFailure {
  readonly item: string;
  /** From 1. */
  readonly index: number;
  readonly status: number;
  /** The cause, where fnsh found it. */
  readonly reason?: string;
}

/** Thrown after the last result, if any item failed. `status` is that of the last one. */
export class ItemsFailed extends FnshError {
  override name = "ItemsFailed";
  /** The first hundred. */
  readonly failures: readonly ItemFailure[];
  readonly count: number;

  constructor(failures: readonly ItemFailure[], count: number, status: number) {
    const [{ index, reason, status: firstStatus }] = failures;
    super(
      `item ${index} failed: ${reason ?? `status ${firstStatus}`}${count > 1 ? ` (and ${count - 1} more)` : ""}`,
      status,
    );
    this.failures = failures;
    this.count = count;
  }
}
