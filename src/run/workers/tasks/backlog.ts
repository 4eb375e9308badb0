import { FnshError } from "../../../base/errors.js";
import { MAX_ITEM_BYTES } from "../../../base/limits.js";
import { isPrinted, type Printed, type RunEvent } from "../../events.js";
import { CHUNK_BYTES, joinChunks, recycle } from "../chunks.js";
import { packEvents, unpackEvents } from "./packing.js";
import { Spool, type Spooled } from "./spool.js";

const MIB = 1024 * 1024;
/** The memory for all that waits. */
export const BUDGET_BYTES = 16 * MIB;
const SPOOL_BYTES = 1024 * MIB;
/** About this much goes to the spool, and comes back, at once. */
const PIECE_BYTES = MIB;
const EVENT_OVERHEAD = 512;
const ITEM_OVERHEAD = 20;

/** The events that cannot be given out yet: in memory up to one budget, and then in a file. */
export class Backlog {
  readonly spool = new Spool();
  /** What goes out ahead of every task: the output of background jobs, warnings and live lines. */
  readonly urgent = new HeldEvents(this);
  /** What all lists cost in memory. */
  bytes = 0;

  /** Nothing more should be taken on but what is about to be read. */
  get isFull(): boolean {
    return this.bytes > BUDGET_BYTES;
  }

  get canSpill(): boolean {
    return this.spool.problem === undefined && this.spool.size < SPOOL_BYTES;
  }
}

/** A list of events in the backlog, which owns their bytes. */
export class HeldEvents {
  /** What they cost in memory. */
  bytes = 0;
  private entries: (RunEvent | Spooled)[] = [];

  constructor(private readonly backlog: Backlog) {}

  get isEmpty(): boolean {
    return this.entries.length === 0;
  }

  /** For whoever fills a list that is being read. It may always hold something, or the others would wait for ever. */
  get mustWait(): boolean {
    return this.backlog.isFull && !this.isEmpty;
  }

  push(event: RunEvent): void {
    this.entries.push(event);
    this.count(costOf(event));
  }

  /** For a list that is read only once it is complete, and that others wait for. It cannot wait for room, so it makes some. */
  pushUnfinished(event: RunEvent): void {
    this.push(event);
    if (this.backlog.isFull) this.spill();
    if (this.bytes > MAX_ITEM_BYTES)
      throw new FnshError(`cannot keep the output of a try in the temporary folder ${this.backlog.spool.problem}`);
  }

  shift(): RunEvent | undefined {
    const entry = this.entries.shift();
    if (!entry) return undefined;
    if (!isSpooled(entry)) {
      this.count(-costOf(entry));
      return isPrinted(entry) ? this.withFollowers(entry) : entry;
    }
    const events = unpackEvents(this.backlog.spool.fetch(entry));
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
      if (stored) this.count(-cost);
      for (const event of stored ? piece : []) if (isPrinted(event)) recycle(event.bytes);
      piece = [];
      cost = 0;
    }
  }

  /** Output that has piled up goes out in one piece, since a write to a pipe costs more than the copy. */
  private withFollowers(first: Printed): Printed {
    const parts = [first.bytes];
    let { length } = first.bytes;
    for (const next of this.entries) {
      const follows = isPrinted(next) && next.stream === first.stream && next.item === first.item;
      if (!follows || length + next.bytes.length > CHUNK_BYTES) break;
      parts.push(next.bytes);
      length += next.bytes.length;
      this.count(-costOf(next));
    }
    this.entries.splice(0, parts.length - 1);
    return parts.length === 1 ? first : { ...first, bytes: joinChunks(parts, length) };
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
