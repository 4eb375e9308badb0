import { FnshError } from "../../../base/errors.js";
import { isPrinted, type RunEvent } from "../../events.js";
import { packEvents, unpackEvents } from "./packing.js";
import { joined, release } from "./slabs.js";
import { Spool, type Spooled } from "./spool.js";

const MIB = 1024 * 1024;
const SPILL_BYTES = 16 * MIB;
const FULL_BYTES = 2 * SPILL_BYTES;
/** The most of a try's stdout that is kept in memory, where the spool takes no more. */
export const TENTATIVE_BYTES = 2 * FULL_BYTES;
const SPOOL_BYTES = 1024 * MIB;
/** About this much goes to the spool, and comes back, at once. */
const PIECE_BYTES = MIB;
const EVENT_OVERHEAD = 512;
const ITEM_OVERHEAD = 20;

/** The events that cannot be given out yet: in memory up to a bound, and then in a file. */
export class Backlog {
  readonly spool = new Spool();
  /** What all lists cost in memory. */
  bytes = 0;

  /** Nothing more should be taken on but what is about to be read. */
  get isFull(): boolean {
    return this.bytes > FULL_BYTES;
  }

  get wantsRelief(): boolean {
    return this.bytes > SPILL_BYTES && this.spool.problem === undefined && this.spool.size < SPOOL_BYTES;
  }

  /** For a list that cannot wait for room, since all others wait for it. */
  spillOrFail(list: HeldEvents): void {
    if (list.bytes > SPILL_BYTES) list.spill();
    if (list.bytes > TENTATIVE_BYTES)
      throw new FnshError(`cannot keep the output of a try in the temporary folder ${this.spool.problem}`);
  }
}

/** One task's events in the backlog, in order. */
export class HeldEvents {
  /** What they cost in memory. */
  bytes = 0;
  private entries: (RunEvent | Spooled)[] = [];

  constructor(private readonly backlog: Backlog) {}

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  push(event: RunEvent): void {
    const last = this.entries.at(-1);
    const follows = last && isPrinted(last) && isPrinted(event) && last.item === event.item;
    const bytes = follows && joined(last.bytes, event.bytes);
    if (bytes) this.entries[this.entries.length - 1] = { ...last, bytes };
    else this.entries.push(event);
    this.count(costOf(event) - (bytes ? EVENT_OVERHEAD : 0));
  }

  shift(): RunEvent | undefined {
    const entry = this.entries.shift();
    if (!entry) return undefined;
    if (!isSpooled(entry)) {
      this.count(-costOf(entry));
      return entry;
    }
    const events = unpackEvents(this.backlog.spool.fetch(entry, true));
    for (const event of events) this.count(costOf(event));
    this.entries.unshift(...events);
    return this.shift();
  }

  /** Takes over the events of a later list. */
  adopt(later: HeldEvents): void {
    for (const entry of later.entries) this.entries.push(entry);
    this.bytes += later.bytes;
    later.entries = [];
    later.bytes = 0;
  }

  discard(): void {
    for (const entry of this.entries.splice(0)) if (isSpooled(entry)) this.backlog.spool.discard();
    this.count(-this.bytes);
  }

  /** Moves all that it can to the spool, many small events in one piece. */
  spill(): void {
    const { entries } = this;
    const { spool } = this.backlog;
    if (this.bytes === 0 || spool.problem !== undefined) return;
    this.entries = [];
    let piece: RunEvent[] = [];
    let cost = 0;
    for (const [position, entry] of entries.entries()) {
      if (isSpooled(entry)) {
        this.entries.push(entry);
        continue;
      }
      piece.push(entry);
      cost += costOf(entry);
      if (cost < PIECE_BYTES && position + 1 < entries.length && !isSpooled(entries[position + 1])) continue;
      const stored = spool.store(...packEvents(piece));
      this.entries.push(...(stored ? [stored] : piece));
      if (stored) {
        this.count(-cost);
        for (const event of piece) if (isPrinted(event)) release(event.bytes);
      }
      piece = [];
      cost = 0;
    }
  }

  private count(bytes: number): void {
    this.bytes += bytes;
    this.backlog.bytes += bytes;
  }
}

function isSpooled(entry: RunEvent | Spooled): entry is Spooled {
  return "offset" in entry;
}

function costOf(event: RunEvent): number {
  if (isPrinted(event)) return EVENT_OVERHEAD + event.bytes.length;
  const { block, from, to, values } = event;
  const itemBytes = block.items.ends[to - 1] - block.items.starts[from];
  return EVENT_OVERHEAD + itemBytes + (to - from) * ITEM_OVERHEAD + (values?.bytes.length ?? 0);
}
