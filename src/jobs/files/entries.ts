import { fstatSync } from "node:fs";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import type { Blocks, Item, ItemBlock } from "../../base/item-block.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Printed } from "../../run/events.js";
import type { ItemFiles, Job } from "../../run/job.js";
import { type Description, type Input, pathsOf } from "../description.js";
import type { Target } from "./attempt.js";
import { Batch } from "./batch.js";
import { Claims } from "./claims.js";
import { Inputs } from "./inputs.js";
import { NumberSet } from "./number-set.js";
import { statsOf } from "./places.js";
import { PathTemplate, refuseMisplacedNames } from "./templates.js";
import { Widths } from "./widths.js";

/** An item with its files. */
export interface Entry extends ItemFiles {
  readonly item: Item;
  readonly targets: readonly Target[];
  /** Any of these may name a file that it reads. The last `reads.length` must. */
  readonly inputs: readonly ByteString[];
  fault?: string;
  /** The dates of its files, once they have been looked at. */
  newestInput?: number;
  oldestTarget?: number;
}

/** The first items start while the files of later ones are still being looked at. */
const ITEMS_AT_ONCE = 250;

/** Works out each item's files, and reads ahead where an item must know those of later ones. */
export class EntryReader {
  readonly inputs = new Inputs();
  /** The keys of the places that `seeWholeList` has seen. */
  readonly laterTargets = new NumberSet();
  private readonly claims = new Claims();
  private blocks: AsyncIterator<ItemBlock> | undefined;
  /** Those that have been read and not yet given out whole. */
  private readonly ahead: Batch[] = [];
  private latest: Entry[] = [];
  private lastSeen: Entry[] = [];
  private reading: Promise<boolean> = Promise.resolve(true);
  /** Inputs are looked at only as far as that is needed. */
  private unseen: Batch[] = [];
  private readonly isFinite: boolean;
  /** What each block of `--pipe` is made from. */
  private readonly sources: readonly ByteString[];

  private constructor(
    private readonly description: Description,
    private readonly templates: readonly PathTemplate[],
    private readonly widths: Widths,
  ) {
    const { input } = description;
    const named = pathsOf(input).filter((path) => path !== "-");
    for (const path of named) this.inputs.add(path);
    this.sources = input.grouping?.by === "bytes" ? named.filter((path) => statsOf(path)?.isFile()) : [];
    this.isFinite = input.isKeyed === true || (input.grouping?.by !== "bytes" && endsByItself(input));
  }

  static async open(
    description: Description,
    job: Job,
    lambda: Lambda,
    onOutput: (printed: Printed) => void,
  ): Promise<EntryReader> {
    const { files, input } = description;
    for (const option of ["writes", "reads"] as const)
      for (const text of files[option]) refuseMisplacedNames(`--${option}`, text, description);
    const open = (option: "writes" | "reads"): Promise<PathTemplate>[] =>
      files[option].map((text) => PathTemplate.open(`--${option}`, text, job, onOutput));
    const templates = await Promise.all([...open("writes"), ...open("reads")]);
    const areOpenGroups = input.grouping ? input.grouping.by === "room" : input.isKeyed === true;
    return new EntryReader(description, templates, new Widths(lambda, job.scope, files.writes.length, areOpenGroups));
  }

  async *read(blocks: Blocks): AsyncGenerator<Entry[]> {
    const iterator = (async function* (): AsyncGenerator<ItemBlock> {
      yield* blocks;
    })();
    this.blocks = iterator;
    try {
      const { records, grouping, isKeyed } = this.description.input;
      if (this.widths.matter && (records || grouping || isKeyed)) await this.readToEnd();
      while (this.ahead.length > 0 || (await this.readBlock()) || this.ahead.length > 0) {
        const [batch] = this.ahead;
        while (batch.given < batch.count) {
          this.latest = this.entriesOf(batch, batch.given);
          batch.given += this.latest.length;
          yield this.checked(this.latest);
          for (const entry of this.latest) this.newestInput(entry);
        }
        this.ahead.shift();
      }
    } finally {
      iterator.return(undefined).catch(() => {});
    }
  }

  /** Afterwards `inputs` has those of the whole list, or of a pipe's items as far as they have come. */
  async seeWholeList(): Promise<void> {
    await this.readToEnd();
    const see = (entry: Entry): void => {
      this.newestInput(entry);
      for (const path of entry.writes) this.laterTargets.add(this.inputs.places.keyOf(path));
    };
    if (this.latest !== this.lastSeen) this.latest.forEach(see);
    this.lastSeen = this.latest;
    for (const batch of this.unseen.splice(0)) {
      for (let from = batch.given; from < batch.count; from += ITEMS_AT_ONCE) this.entriesOf(batch, from).forEach(see);
    }
  }

  newestInput(entry: Entry): number {
    return entry.newestInput ?? this.lookAtInputs(entry);
  }

  /** A file of `--reads` that is missing may be mistyped, and must not make everything look done. */
  lookAtInputs(entry: Entry): number {
    const { inputs, reads } = entry;
    entry.newestInput = -Infinity;
    for (let at = 0; at < inputs.length; at++) {
      const ifMissing = at < inputs.length - reads.length ? -Infinity : Infinity;
      entry.newestInput = Math.max(entry.newestInput, this.inputs.add(inputs[at]) ?? ifMissing);
    }
    return entry.newestInput;
  }

  async close(): Promise<void> {
    await Promise.all(this.templates.map((template) => template.close()));
  }

  /** A fault in the list is told when the items before it have had their turn. */
  private async readToEnd(): Promise<void> {
    while (this.isFinite && (await this.readBlock().catch(() => false)));
  }

  /** One at a time, whoever asks. Tells whether there was one. */
  private readBlock(): Promise<boolean> {
    this.reading = this.reading.then(async (mayHaveMore) => {
      const next = mayHaveMore ? await this.blocks?.next() : undefined;
      if (!next || next.done) return false;
      const batch = await Batch.of(next.value, this.templates);
      for (const width of batch.widths()) this.widths.note(width);
      this.ahead.push(batch);
      this.unseen = this.unseen.filter(({ given, count }) => given < count).concat(batch);
      return true;
    });
    return this.reading;
  }

  private entriesOf(batch: Batch, from: number): Entry[] {
    const entries: Entry[] = [];
    for (let position = from; position < Math.min(batch.count, from + ITEMS_AT_ONCE); position++)
      entries.push(this.entryFor(batch.itemAt(position), batch.pathsAt(position), batch.faultAt(position)));
    return entries;
  }

  private entryFor({ text, parameters, index }: Item, paths: readonly ByteString[], fault?: string): Entry {
    const { files, input } = this.description;
    const [writes, reads] = [paths.slice(0, files.writes.length), paths.slice(files.writes.length)];
    const targets = writes.map((given) => ({ given, place: this.inputs.places.of(given) }));
    // A later field that only spells the target is no input. In a group, each parameter is an item.
    const isInput = (path: ByteString, at: number): boolean =>
      at === 0 || input.grouping !== undefined || input.isKeyed === true || !writes.includes(path);
    const own = parameters.length === 1 ? parameters : parameters.filter(isInput);
    const inputs = this.sources.length + reads.length === 0 ? own : [...own, ...this.sources, ...reads];
    return {
      item: { text, parameters: [...parameters, ...writes], index },
      parameters,
      writes,
      reads,
      targets,
      inputs,
      fault,
      newestInput: undefined,
      oldestTarget: undefined,
    };
  }

  private checked(entries: Entry[]): Entry[] {
    for (const entry of entries) entry.fault ??= this.widths.faultFor(entry.parameters.length);
    const count = this.description.files.writes.length;
    const sound = entries.filter(({ fault }) => fault === undefined);
    const places: ByteString[] = [];
    for (const { targets } of sound) for (const { given } of targets) places.push(this.inputs.places.foldedOf(given));
    const owners = this.claims.claim(places, (position) => sound[Math.floor(position / count)].item);
    for (const [position, owner] of owners) {
      const entry = sound[Math.floor(position / count)];
      entry.fault ??= `it would write ${show(entry.writes[position % count])}, as ${owner} does`;
    }
    return entries;
  }
}

/** Whether all of the list can be read without waiting for anybody. */
function endsByItself(input: Input): boolean {
  if (input.source.kind === "bytes") return false;
  if (input.source.kind === "blocks" && !input.source.isWhole) return false;
  return pathsOf(input).every((path) => (path === "-" ? fstatSync(0) : statsOf(path))?.isFile());
}
