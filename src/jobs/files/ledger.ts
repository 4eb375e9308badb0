import { packByteList } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { type Blocks, blockOf, type Item, type ItemBlock, indexAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import { analyse } from "../../lambda/analysis/analyse.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Printed } from "../../run/events.js";
import type { BeforeAttempt, Files, Job } from "../../run/job.js";
import type { Guardian } from "../../system/guardian.js";
import type { Description } from "../description.js";
import { Attempt, type RunFiles } from "./attempt.js";
import { Attempts } from "./attempts.js";
import { type Entry, EntryReader } from "./entries.js";
import { files, Marker } from "./marker.js";
import { MarkerSearch } from "./marker-search.js";
import { NumberSet } from "./number-set.js";
import { LONGEST_PATH, statsOf } from "./places.js";

export interface LedgerSetting {
  readonly description: Description;
  readonly job: Job;
  readonly lambda: Lambda;
  readonly mayHint: boolean;
  readonly onOutput: (printed: Printed) => void;
  /** An item turned out to be up to date when its turn came. */
  readonly onSkipped: () => void;
}

/** Knows which files each item writes and reads, and so which items need not run, or must not. */
export class FileLedger implements Files {
  readonly copies: boolean;
  passedOver = 0;
  hasWork = false;
  private readonly attempts: Attempts;
  private readonly run: RunFiles;
  private readonly markers = new MarkerSearch();
  /** The keys of the places that this run writes. */
  private readonly planned = new NumberSet();
  /** The items of the last block. */
  private latest: readonly Entry[] = [];
  /** By index: the items that are to run and have not ended. */
  private readonly waiting = new Map<number, Entry>();

  private constructor(
    private readonly setting: LedgerSetting,
    private readonly reader: EntryReader,
  ) {
    this.copies = setting.description.files.copies ?? false;
    this.attempts = new Attempts(setting.mayHint);
    const seemsToMove = namesMover(setting);
    this.run = { inputs: reader.inputs, isTarget: (place) => this.isTarget(place), seemsToMove };
  }

  static async open(setting: LedgerSetting): Promise<FileLedger> {
    const { description, job, lambda, onOutput } = setting;
    return new FileLedger(setting, await EntryReader.open(description, job, lambda, onOutput));
  }

  /** The items, each with the paths that it writes as its last parameters. */
  async *withTargets(blocks: Blocks): AsyncGenerator<ItemBlock> {
    // Before `withoutFresh`, only a log looks at more than their texts.
    const isLogged = this.setting.description.log.path !== undefined;
    for await (const entries of this.reader.read(blocks)) {
      this.latest = entries;
      if (isLogged) yield blockOf(entries.map(({ item }) => item));
      else yield { items: packByteList(entries.map(({ item }) => item.text)), firstIndex: entries[0].item.index };
    }
  }

  /** The items of the last block that are not up to date. `undone` has those that a log does not show as done. */
  withoutFresh(undone: ItemBlock): ItemBlock {
    const { rebuilds, writes } = this.setting.description.files;
    const { count } = undone.items;
    const unlogged =
      count < this.latest.length && new Set(Array.from({ length: count }, (_, position) => indexAt(undone, position)));
    const stale: Item[] = [];
    this.markers.beginRound();
    for (const entry of this.latest) entry.oldestTarget = oldestDate(entry);
    for (const entry of this.latest) {
      const isLogged = unlogged && !unlogged.has(entry.item.index);
      if (writes.length === 0 && isLogged) continue;
      // The files decide. A log only lets a forced run go on from where it stopped.
      if (this.isFresh(entry, isLogged && rebuilds === "always" ? "never" : rebuilds)) {
        this.passedOver += Number(!isLogged);
        continue;
      }
      if (entry.fault === undefined)
        for (const path of entry.writes) this.planned.add(this.reader.inputs.places.keyOf(path));
      this.waiting.set(entry.item.index, entry);
      stale.push(entry.item);
    }
    this.hasWork ||= stale.length > 0;
    return blockOf(stale);
  }

  of(index: number): Entry {
    return this.waiting.get(index) as Entry;
  }

  /** Takes the item's markers, and says no if another run has made its files meanwhile. */
  readonly beforeAttempt: BeforeAttempt = async ({ index }, _, say) => {
    const entry = this.of(index);
    if (entry.fault !== undefined) return true;
    this.reader.newestInput(entry);
    const attempt = new Attempt(entry.targets, entry.inputs, this.run);
    const waitedSince = await this.attempts.awaitTurn(index, attempt, say);
    if (!attempt.overwrites) return true;
    await this.reader.seeWholeList();
    const isMadeAnew = waitedSince !== undefined || oldestDate(entry) !== entry.oldestTarget;
    if (!isMadeAnew || attempt.isRecovering || !this.isWhole(entry, waitedSince)) return true;
    this.attempts.end(index);
    this.waiting.delete(index);
    this.setting.onSkipped();
    return false;
  };

  begin(index: number, guardian: Guardian | undefined): string | undefined {
    return this.of(index).fault ?? this.attempts.begin(index, guardian);
  }

  readonly temporaryFor = (path: ByteString): Buffer => files.hiddenPath(path, "fnsh-new");

  confirm(index: number): string | undefined {
    return this.attempts.confirm(index);
  }

  end(index: number): string {
    return this.attempts.end(index);
  }

  endAll(): void {
    this.attempts.close();
  }

  forget({ block, from, to }: Outcomes): void {
    for (let position = from; position < to; position++) this.waiting.delete(indexAt(block, position));
  }

  close(): Promise<void> {
    return this.reader.close();
  }

  private isTarget(place: ByteString): boolean {
    const key = this.reader.inputs.places.keyOf(place);
    return this.planned.has(key) || this.reader.laterTargets.has(key);
  }

  private isFresh(entry: Entry, rebuilds: Description["files"]["rebuilds"]): boolean {
    const { oldestTarget = -Infinity } = entry;
    if (entry.fault !== undefined || entry.targets.length === 0 || rebuilds === "always") return false;
    if (oldestTarget === -Infinity) return false;
    if (this.mayBeUnderWay(entry)) {
      // When its turn comes, it is judged anew.
      entry.oldestTarget = undefined;
      return false;
    }
    if (rebuilds === "never") return true;
    const { places } = this.reader.inputs;
    const isPlanned = (path: ByteString): boolean =>
      path.length <= LONGEST_PATH && this.planned.has(places.keyOf(path));
    return this.reader.newestInput(entry) <= oldestTarget && (this.planned.isEmpty || !entry.inputs.some(isPlanned));
  }

  /** A try may have failed, and taken its marker away, since the dates were read. So those are read again. */
  private mayBeUnderWay(entry: Entry): boolean {
    if (entry.targets.every(({ given }) => this.markers.isClear(given))) return false;
    return entry.targets.some(({ place }) => Marker.standsBeside(place)) || oldestDate(entry) !== entry.oldestTarget;
  }

  /** For an item that holds its markers. An input that changed after the other try began may not be in its result. */
  private isWhole(entry: Entry, otherBeganAt = Infinity): boolean {
    const { rebuilds } = this.setting.description.files;
    const oldest = oldestDate(entry);
    if (rebuilds === "always" || oldest === -Infinity) return false;
    return rebuilds === "never" || this.reader.lookAtInputs(entry) <= Math.min(oldest, otherBeganAt);
  }
}

function oldestDate({ writes }: Entry): number {
  let oldest = Infinity;
  for (const path of writes) oldest = Math.min(oldest, statsOf(path)?.mtimeMs ?? -Infinity);
  return oldest;
}

/** The commands include those of the caller's functions. Only the text shows `git mv`, or `sh -c 'mv …'`. */
function namesMover({ lambda, job }: LedgerSetting): boolean {
  return [lambda.source, ...analyse(lambda, job.scope).commands].some((text) => /\b(?:g?mv|rename)\b/.test(text));
}
