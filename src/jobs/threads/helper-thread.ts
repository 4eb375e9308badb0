import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { ItemBlock } from "../../base/item-block.js";
import { gatherEntries } from "../../items/output.js";
import { STDOUT } from "../../run/events.js";
import type { VerbContext, VerbEvent } from "../../verbs/events.js";
import { verbInParts } from "../../verbs/parts.js";
import { openRun } from "../run.js";
import type { Division } from "./division.js";
import { RangeFeed } from "./range-feed.js";
import { Ranges } from "./ranges.js";
import { Claims, type Part, type Setup } from "./shared.js";

/** The header must have shown itself within so many ranges. */
const MAX_FIRST_RANGES = 64;
const FEW_KEYS = 1000;

/** All the work of a helper thread. */
export async function help(setup: Setup): Promise<void> {
  const { description, environment, scope } = setup;
  const caller = { dialect: scope.dialect, program: description.placement.shell ?? "", scopeFor: () => scope };
  const helper = new HelperThread(setup);
  // A range that ends within a record, or has a malformed one, leaves the readers in a state that fits no other.
  do {
    const host = { environment, caller, signal: new AbortController().signal, ownsProcess: false };
    const run = await openRun(description, { ...host, division: helper.withNewFeed() });
    for await (const _ of run.events({ flush: async () => {} }));
  } while (helper.needsNewReaders);
}

/** Claims ranges, and reports a part for each that gives nothing but results. Whatever else happens, it keeps to itself. */
class HelperThread implements Division {
  feed: RangeFeed;
  needsNewReaders = false;
  private hasMetFault = false;
  /** Nearly every item has a key of its own, so merging a table costs the main thread as much as making it. */
  private isUseless = false;
  private readonly ranges: Ranges;
  private readonly claims: Claims;
  /** For each slot, the range that was last put there. */
  private readonly holders: number[];
  private slot = 0;

  constructor(private readonly setup: Setup) {
    this.ranges = new Ranges(setup.layout);
    this.feed = new RangeFeed(setup.layout.terminator);
    this.claims = new Claims(setup.counters);
    this.holders = setup.slots.map(() => -1);
  }

  withNewFeed(): this {
    this.feed = new RangeFeed(this.setup.layout.terminator);
    this.needsNewReaders = this.hasMetFault = false;
    return this;
  }

  // biome-ignore lint/correctness/useYield: its results go to the main thread, and not to the run's reader
  async *apply(context: VerbContext, asides: VerbEvent[]): AsyncGenerator<VerbEvent> {
    const { ranges, claims, holders, feed } = this;
    feed.connect(context.blocks);
    claims.waitFor(holders[this.slot]);
    // The start of the file gives the readers the header, and V8 a first look at the code.
    for (let number = 0; !feed.isBetweenRecords; number++) {
      if (this.hasMetFault || number === Math.min(MAX_FIRST_RANGES, ranges.count - 1)) return;
      await this.read(number, context, asides);
    }
    if (this.hasMetFault) return;
    while (!this.needsNewReaders && !this.isUseless) {
      claims.waitFor(holders[this.slot]);
      const number = claims.claim();
      if (number >= ranges.count - 1) return;
      const part = await this.read(number, context, asides);
      this.needsNewReaders = this.hasMetFault || !feed.isBetweenRecords;
      this.setup.port.postMessage({ number, part: this.needsNewReaders ? undefined : part });
      holders[this.slot] = number;
      this.slot = (this.slot + 1) % holders.length;
    }
  }

  private async read(number: number, context: VerbContext, asides: VerbEvent[]): Promise<Part | undefined> {
    const { feed, ranges, slot } = this;
    const { items, bytes, lineNumber, remarks } = feed;
    const start = ranges.startOf(number);
    const blocks = feed.blocksOf(ranges.chunksOf({ start, end: ranges.startOf(number + 1) }), false);
    const verb = verbInParts(this.setup.description.verb, context, true);
    const output = new GrowingBuffer(Buffer.from(this.setup.slots[slot]));
    const isPlain = await this.gather(verb.read({ ...context, blocks: this.keptOpen(blocks) }), output);
    // The readers must reach the end of the range, even if the verb has not.
    for await (const _ of this.keptOpen(blocks));
    if (asides.splice(0).length > 0 || feed.remarks > remarks || !isPlain) return undefined;
    this.isUseless = (verb.keyCount?.() ?? 0) > Math.max(FEW_KEYS, 0.75 * (feed.items - items));
    const extent = { items: feed.items - items, bytes: feed.bytes - bytes, lines: feed.lineNumber - lineNumber };
    return { ...extent, start, slot, printed: output.length, table: verb.table?.() };
  }

  /** Returns whether all events were results, for which the slot had room. */
  private async gather(events: AsyncIterable<VerbEvent>, output: GrowingBuffer): Promise<boolean> {
    const { bytes: room } = output;
    try {
      for await (const event of events) {
        if (event.kind === "output" && event.stream === STDOUT) output.append(event.bytes, 0, event.bytes.length);
        else if (event.kind !== "results") return false;
        else if (event.isTerminated)
          output.append(event.list.bytes, event.list.starts[event.from], event.list.ends[event.to - 1] + 1);
        else gatherEntries(output, event.list, event.from, event.to, this.setup.layout.terminator);
        if (output.bytes !== room) return false;
      }
      return true;
    } catch {
      // As when an item needs a shell.
      return false;
    }
  }

  /** The blocks, which a verb that ends early does not close. They end at a fault in the input. */
  private async *keptOpen(blocks: AsyncIterator<ItemBlock>): AsyncGenerator<ItemBlock> {
    try {
      for (let step = await blocks.next(); !step.done; step = await blocks.next()) yield step.value;
    } catch {
      this.hasMetFault = true;
    }
  }
}
