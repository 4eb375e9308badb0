import { createHash } from "node:crypto";
import type { ByteString } from "../../base/bytes.js";
import { blockOf, type GroupStdin, type Item, type ItemBlock, itemAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import { JsonLinesLog } from "../../items/json-lines-log.js";
import type { Description } from "../description.js";
import { hasFailed } from "../tracking/failures.js";
import { type Content, contentOf, headingOf, keyOf, spellContent } from "./format.js";
import type { KeyCounts } from "./key-counts.js";
import { readDone } from "./resume.js";

const WRITE_CHARACTERS = 64 * 1024;

/** The file of `--log`: what earlier runs have done, and a line for each item that this one finishes. */
export class JobLog {
  private readonly file: JsonLinesLog | undefined;
  private readonly done: KeyCounts;
  private readonly opening: string;
  private readonly hashesItems: boolean;
  /** Where `--batch` cuts a list changes from run to run, so its items are logged one by one. */
  private readonly splitsBatches: boolean;

  constructor(
    file: ByteString,
    description: Description,
    private readonly isPredicate: boolean,
    private readonly groupStdin?: GroupStdin,
  ) {
    const { input, log, action } = description;
    const heading = headingOf(description);
    this.done = readDone(file, heading, log.resumes);
    this.file = action === "run" ? new JsonLinesLog(file) : undefined;
    const grouped = (input.grouping && input.grouping.by !== "bytes") || input.isKeyed || undefined;
    this.opening = JSON.stringify({ ...heading, started: new Date(), grouped, keyed: input.isKeyed }).slice(0, -1);
    this.hashesItems = input.grouping?.by === "bytes";
    // A record has several parameters, so those of a batch of records are not its items.
    this.splitsBatches =
      input.grouping?.by === "room" && !input.records && input.lists.length + description.files.writes.length === 0;
  }

  get hasDoneItems(): boolean {
    return this.done.remaining > 0;
  }

  /** Each success in the log stands for one item with that content. */
  withoutDone(block: ItemBlock): ItemBlock {
    const { remaining } = this.done;
    if (remaining === 0) return block;
    const left: Item[] = [];
    for (let position = 0; position < block.items.count; position++) {
      const item = itemAt(block, position);
      if (!this.splitsBatches) {
        if (!this.takeDone(item)) left.push(item);
        continue;
      }
      const members = this.membersOf(item);
      const undone = members.filter((member) => !this.takeDone(member));
      if (undone.length === members.length) left.push(item);
      else if (undone.length > 0) {
        const parameters = undone.map((member) => member.text);
        left.push({ text: parameters.join(" "), parameters, index: item.index });
      }
    }
    if (this.done.remaining === remaining) return block;
    const packed = blockOf(left);
    return { ...block, ...packed, parameters: block.parameters && packed.parameters };
  }

  record(outcomes: Outcomes): void {
    const { block, from, to, statuses, faults, attempt } = outcomes;
    const closing = JSON.stringify({ time: new Date(), attempt }).slice(1);
    let lines = "";
    for (let position = from; position < to; position++) {
      const fault = faults?.get(position);
      const succeeded = !hasFailed(outcomes, position, this.isPredicate);
      const result = `"status":${statuses[position]},"succeeded":${succeeded}${fault ? `,"fault":${JSON.stringify(fault)}` : ""}`;
      for (const item of this.membersOf(itemAt(block, position))) {
        const content = spellContent(this.contentOf(item));
        lines += `${this.opening},"index":${item.index},${content},${result},${closing}\n`;
        if (lines.length < WRITE_CHARACTERS) continue;
        this.file?.appendLines(lines);
        lines = "";
      }
    }
    this.file?.appendLines(lines);
  }

  close(): void {
    this.file?.close();
  }

  private takeDone(item: Item): boolean {
    return this.done.take(keyOf(this.contentOf(item)));
  }

  /** A group on stdin is known by its key and a hash of its records, so that it runs again when those change. */
  private contentOf(item: Item): Content {
    if (!this.groupStdin) return contentOf(item, this.hashesItems);
    const hash = createHash("sha256");
    for (const piece of this.groupStdin(item.index).pieces()) hash.update(piece);
    return contentOf({ ...item, parameters: [hash.digest("hex"), ...item.parameters] }, false);
  }

  private membersOf(item: Item): Item[] {
    if (!this.splitsBatches) return [item];
    return item.parameters.map((text) => ({ text, parameters: [text], index: item.index }));
  }
}
