import { FnshError } from "../../../base/errors.js";
import { isPrinted, type Printed, type RunEvent } from "../../events.js";
import { Spool, type Spooled } from "./spool.js";

/** An event that waits for its turn, and what it costs in memory. */
export type Held = { readonly cost: number } & (
  | { readonly event: RunEvent }
  | { readonly event: Omit<Printed, "bytes">; readonly spooled: Spooled }
);

/** What to do with output when memory is short: keep it since it is about to be read, or spill it if possible, or else fail. */
export type Spilling = "never" | "if possible" | "or fail";

const SPILL_BYTES = 16 * 1024 * 1024;
const FULL_BYTES = 2 * SPILL_BYTES;
const SPOOL_BYTES = 1024 * 1024 * 1024;
const EVENT_OVERHEAD = 512;
const ITEM_OVERHEAD = 20;

/** Holds the events that cannot be given out yet, within a bound on memory. */
export class Backlog {
  private readonly spool = new Spool();
  private bytes = 0;

  /** Nothing more should be taken on but what is about to be read. */
  get isFull(): boolean {
    return this.bytes > FULL_BYTES;
  }

  hold(event: RunEvent, spilling: Spilling): Held {
    const held = this.spill(event, spilling) ?? { event, cost: costOf(event) };
    this.bytes += held.cost;
    return held;
  }

  release(held: Held): RunEvent {
    this.bytes -= held.cost;
    return "spooled" in held ? { ...held.event, bytes: this.spool.fetch(held.spooled) } : held.event;
  }

  discard(held: Held): void {
    this.bytes -= held.cost;
    if ("spooled" in held) this.spool.discard();
  }

  close(): void {
    this.spool.close();
  }

  private spill(event: RunEvent, spilling: Spilling): Held | undefined {
    if (!isPrinted(event) || spilling === "never" || this.bytes <= SPILL_BYTES) return undefined;
    if (spilling === "if possible" && (this.spool.size > SPOOL_BYTES || event.bytes.length < EVENT_OVERHEAD))
      return undefined;
    const spooled = this.spool.store(event.bytes);
    if (!spooled && spilling === "or fail" && this.bytes > 2 * FULL_BYTES) {
      throw new FnshError(`cannot keep the output of a try in the temporary folder ${this.spool.problem}`);
    }
    return spooled && { event: { stream: event.stream, item: event.item }, spooled, cost: 0 };
  }
}

function costOf(event: RunEvent): number {
  if (isPrinted(event)) return EVENT_OVERHEAD + event.bytes.length;
  const { block, from, to, values } = event;
  return (
    EVENT_OVERHEAD +
    block.items.ends[to - 1] -
    block.items.starts[from] +
    (to - from) * ITEM_OVERHEAD +
    (values?.bytes.length ?? 0)
  );
}
