import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { type Blocks, blockOf, type Item, type ItemBlock, indexAt, itemAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import type { Printed } from "../../run/events.js";
import type { Files, ItemFiles, Job } from "../../run/job.js";
import type { WantedFiles } from "../description.js";
import { changedAt, Places } from "./places.js";
import { type Fault, PathTemplate } from "./templates.js";

/** The first items start while the files of later ones are still being looked at. */
const ITEMS_AT_ONCE = 2000;
const SHOWN_BYTES = 201;

interface Claim {
  readonly index: number;
  readonly text: ByteString;
  willRun: boolean;
}

/** Knows which files each item writes and reads, and so which items need not run, or must not. */
export class FileLedger implements Files {
  readonly copies: boolean;
  passedOver = 0;
  hasWork = false;
  private readonly places = new Places();
  /** By place: the first item that writes there. */
  private readonly claims = new Map<ByteString, Claim>();
  /** By index, until the item has ended. */
  private readonly items = new Map<number, ItemFiles & { readonly claim: Claim }>();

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
        const items: Item[] = [];
        for (let position = from; position < Math.min(from + ITEMS_AT_ONCE, block.items.count); position++)
          items.push(
            this.enter(
              itemAt(block, position),
              paths.map((column) => column[position]),
            ),
          );
        yield blockOf(items);
      }
    }
  }

  /** The items of `left`, which is a part of the block, that are not up to date. The others are forgotten. */
  withoutFresh(block: ItemBlock, left: ItemBlock): ItemBlock {
    const stale: Item[] = [];
    for (let position = 0; position < left.items.count; position++) {
      const entry = this.items.get(indexAt(left, position));
      if (!entry || this.isFresh(entry)) continue;
      entry.claim.willRun = true;
      stale.push(itemAt(left, position));
      this.hasWork = true;
    }
    this.passedOver += left.items.count - stale.length;
    for (let position = 0; position < block.items.count; position++)
      if (!this.items.get(indexAt(block, position))?.claim.willRun) this.forget(indexAt(block, position));
    return blockOf(stale);
  }

  forget(index: number): void {
    this.items.delete(index);
  }

  forgetAll({ block, from, to }: Outcomes): void {
    for (let position = from; position < to; position++) this.forget(indexAt(block, position));
  }

  async close(): Promise<void> {
    await Promise.all(this.templates.map((template) => template.close()));
  }

  private enter({ text, parameters, index }: Item, results: readonly (ByteString | Fault)[]): Item {
    const paths = results.map((result) => (typeof result === "string" ? result : ""));
    const writes = paths.slice(0, this.wanted.writes.length);
    const claim = { index, text: text.slice(0, SHOWN_BYTES), willRun: false };
    const fault = results.find((result) => typeof result !== "string")?.fault ?? this.claimAll(writes, claim);
    this.items.set(index, { parameters, writes, reads: paths.slice(writes.length), fault, claim });
    return { text, parameters: [...parameters, ...writes], index };
  }

  private claimAll(writes: readonly ByteString[], claim: Claim): string | undefined {
    const places = writes.map((path) => this.places.of(path));
    for (const [position, place] of places.entries()) {
      const earlier = this.claims.get(place);
      if (earlier)
        return `it would write ${show(writes[position])}, as item ${earlier.index} (${show(earlier.text)}) does`;
    }
    for (const place of places) this.claims.set(place, claim);
    return undefined;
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
    return this.hasWork && path.length < 4096 && this.claims.get(this.places.of(path))?.willRun === true;
  }
}
