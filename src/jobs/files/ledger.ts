import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { type Blocks, blockOf, type Item, type ItemBlock, indexAt, itemAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import type { Printed } from "../../run/events.js";
import type { Files, ItemFiles, Job } from "../../run/job.js";
import type { WantedFiles } from "../description.js";
import { Claims } from "./claims.js";
import { changedAt, Places } from "./places.js";
import { type Fault, PathTemplate } from "./templates.js";

/** The first items start while the files of later ones are still being looked at. */
const ITEMS_AT_ONCE = 250;

interface Entry extends ItemFiles {
  readonly item: Item;
  fault?: string;
}

/** Knows which files each item writes and reads, and so which items need not run, or must not. */
export class FileLedger implements Files {
  readonly copies: boolean;
  passedOver = 0;
  hasWork = false;
  private readonly places = new Places();
  private readonly claims = new Claims();
  /** The places that this run writes. */
  private readonly renewed = new Set<ByteString>();
  /** By index: the items of the last block, and those that are to run and have not ended. */
  private latest = new Map<number, Entry>();
  private readonly items = new Map<number, Entry>();

  private constructor(
    private readonly wanted: WantedFiles,
    private readonly templates: readonly PathTemplate[],
  ) {
    this.copies = wanted.copies ?? false;
  }

  static async open(wanted: WantedFiles, job: Job, onOutput: (printed: Printed) => void): Promise<FileLedger> {
    const open = (option: "writes" | "reads"): Promise<PathTemplate>[] =>
      wanted[option].map((text) => PathTemplate.open(`--${option}`, text, job, onOutput));
    return new FileLedger(wanted, await Promise.all([...open("writes"), ...open("reads")]));
  }

  of(index: number): ItemFiles {
    return this.items.get(index) as ItemFiles;
  }

  /** The items, each with the paths that it writes as its last parameters. */
  async *withTargets(blocks: Blocks): AsyncGenerator<ItemBlock> {
    for await (const block of blocks) {
      const paths: (ByteString | Fault)[][] = [];
      for (const template of this.templates) paths.push(await template.pathsFor(block));
      for (let from = 0; from < block.items.count; from += ITEMS_AT_ONCE) {
        const entries: Entry[] = [];
        for (let position = from; position < Math.min(from + ITEMS_AT_ONCE, block.items.count); position++)
          entries.push(
            this.entryFor(
              itemAt(block, position),
              paths.map((column) => column[position]),
            ),
          );
        this.claimAll(entries.filter(({ fault }) => fault === undefined));
        this.latest = new Map(entries.map((entry) => [entry.item.index, entry]));
        yield blockOf(entries.map(({ item }) => item));
      }
    }
  }

  /** The items that are not up to date, of those that are left of the last block. */
  withoutFresh(left: ItemBlock): ItemBlock {
    const stale: Item[] = [];
    for (let position = 0; position < left.items.count; position++) {
      const entry = this.latest.get(indexAt(left, position));
      if (!entry || this.isFresh(entry)) continue;
      if (entry.fault === undefined) for (const path of entry.writes) this.renewed.add(this.places.of(path));
      this.items.set(entry.item.index, entry);
      stale.push(entry.item);
    }
    this.passedOver += left.items.count - stale.length;
    this.hasWork ||= stale.length > 0;
    return blockOf(stale);
  }

  forget({ block, from, to }: Outcomes): void {
    for (let position = from; position < to; position++) this.items.delete(indexAt(block, position));
  }

  async close(): Promise<void> {
    await Promise.all(this.templates.map((template) => template.close()));
  }

  private entryFor({ text, parameters, index }: Item, results: readonly (ByteString | Fault)[]): Entry {
    const paths = results.map((result) => (typeof result === "string" ? result : ""));
    const writes = paths.slice(0, this.wanted.writes.length);
    const fault = results.find((result) => typeof result !== "string")?.fault;
    const item = { text, parameters: parameters.concat(writes), index };
    return { item, parameters, writes, reads: paths.slice(writes.length), fault };
  }

  private claimAll(entries: readonly Entry[]): void {
    const count = this.wanted.writes.length;
    const entryAt = (position: number): Entry => entries[Math.floor(position / count)];
    const places: ByteString[] = [];
    for (const { writes } of entries) for (const path of writes) places.push(this.places.of(path));
    this.claims
      .claim(places, (position) => entryAt(position).item)
      .forEach((owner, position) => {
        const entry = entryAt(position);
        if (owner) entry.fault ??= `it would write ${show(entry.writes[position % count])}, as ${owner} does`;
      });
  }

  private isFresh({ parameters, writes, reads, fault }: ItemFiles): boolean {
    const { rebuilds } = this.wanted;
    if (fault !== undefined || writes.length === 0 || rebuilds === "always") return false;
    let oldest = Infinity;
    for (const path of writes) oldest = Math.min(oldest, changedAt(path) ?? -Infinity);
    if (oldest === -Infinity || rebuilds === "never") return oldest !== -Infinity;
    // A file of --reads that is missing may be mistyped, and must not make everything look done.
    const isNewer = (path: ByteString, ifMissing: number): boolean =>
      (changedAt(path) ?? ifMissing) > oldest || this.willBeWritten(path);
    return !parameters.some((path) => isNewer(path, -Infinity)) && !reads.some((path) => isNewer(path, Infinity));
  }

  private willBeWritten(path: ByteString): boolean {
    return this.renewed.size > 0 && path.length < 4096 && this.renewed.has(this.places.of(path));
  }
}
