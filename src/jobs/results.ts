import { appendFileSync, existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { show } from "../argv/visible.js";
import { type ByteString, toBuffer } from "../base/bytes.js";
import { describeError, FnshError, UsageError } from "../base/errors.js";
import { type Item, itemAt } from "../base/item-block.js";
import { isPrinted, type RunEvent, STDOUT } from "../run/events.js";

/** The folder of `--results`. An item's `status` is written last, so one that has it is complete. */
export class ResultFolder {
  /** The indexes of the items that have printed and not yet ended. */
  private readonly begun = new Set<number>();

  constructor(
    private readonly folder: ByteString,
    /** Items that are done are passed over, so what an earlier run has left of them is still wanted. */
    private readonly skipsItems: boolean,
  ) {
    try {
      mkdirSync(toBuffer(folder), { recursive: true });
    } catch (error) {
      throw new UsageError(`cannot make the folder ${show(folder)}: ${describeError(error)}`);
    }
  }

  async *keep(events: AsyncIterable<RunEvent>): AsyncGenerator<RunEvent> {
    for await (const event of events) {
      try {
        this.store(event);
      } catch (error) {
        throw new FnshError(`cannot keep results in ${show(this.folder)}: ${describeError(error)}`);
      }
      yield event;
    }
  }

  private store(event: RunEvent): void {
    if (isPrinted(event)) {
      if (event.item)
        appendFileSync(this.fileOf(event.item, event.stream === STDOUT ? "stdout" : "stderr"), event.bytes);
      return;
    }
    const { block, values, statuses, faults } = event;
    for (let position = event.from; position < event.to; position++) {
      const item = itemAt(block, position);
      const [value, fault] = [
        values?.bytes.subarray(values.starts[position], values.ends[position]),
        faults?.get(position),
      ];
      if (value) appendFileSync(this.fileOf(item, "stdout"), value);
      if (fault) appendFileSync(this.fileOf(item, "stderr"), `fnsh: ${fault}\n`);
      writeFileSync(this.fileOf(item, "status"), `${statuses[position]}\n`);
      this.begun.delete(item.index);
    }
  }

  /** The first call for an item clears what an earlier run has left. */
  private fileOf({ index, text }: Item, name: string): Buffer {
    const pathOf = (file: string): Buffer => toBuffer(`${this.folder}/${index}/${file}`);
    if (!this.begun.has(index)) {
      this.begun.add(index);
      if (this.skipsItems) this.setAsideOther(`${this.folder}/${index}`, text);
      if (mkdirSync(pathOf(""), { recursive: true }) === undefined) rmSync(pathOf("status"), { force: true });
      for (const [file, content] of [
        ["item", text],
        ["stdout", ""],
        ["stderr", ""],
      ])
        writeFileSync(pathOf(file), toBuffer(content));
    }
    return pathOf(name);
  }

  /** When the list has changed, the index may have been another item's. */
  private setAsideOther(folder: ByteString, text: ByteString): void {
    const [status, item] = [toBuffer(`${folder}/status`), toBuffer(`${folder}/item`)];
    if (!existsSync(status) || (existsSync(item) && readFileSync(item, "latin1") === text)) return;
    let number = 2;
    while (existsSync(toBuffer(`${folder}.${number}`))) number++;
    renameSync(toBuffer(folder), toBuffer(`${folder}.${number}`));
  }
}
