import type { ItemBlock } from "../../base/item-block.js";
import { BlockBuilder } from "../block-builder.js";

/** Items that wait to be given out in groups. They lie joined by the terminator, which makes a group's text. */
export class Groups {
  private readonly held = new BlockBuilder();
  private hasParameters = false;
  private given = 0;

  constructor(private readonly terminator: number) {}

  get count(): number {
    return this.held.items.count;
  }

  add(block: ItemBlock): void {
    const { held, terminator } = this;
    const { items } = block;
    const hasParameters = block.parameters !== undefined;
    this.hasParameters = hasParameters;
    if (!hasParameters) held.addLines(items, terminator);
    for (let position = 0; hasParameters && position < items.count; position++) {
      held.items.addEntry(items, position);
      held.items.buffer.appendByte(terminator);
      held.addParametersOf(block, position);
      held.endItem();
    }
  }

  /** The length of the text of the items `from .. to`, of which there is at least one. */
  textBytes(from: number, to: number): number {
    return this.held.items.ends[to - 1] - this.held.items.starts[from];
  }

  parameterCount(from: number, to: number): number {
    return this.hasParameters ? this.held.firsts[to] - this.held.firsts[from] : to - from;
  }

  /** The length of their parameters, each with the NUL that ends it on a command line. */
  parameterBytes(from: number, to: number): number {
    if (!this.hasParameters) return this.textBytes(from, to) + 1;
    const { firsts, parameters } = this.held;
    const count = this.parameterCount(from, to);
    return count === 0 ? 0 : parameters.ends[firsts[to] - 1] - parameters.starts[firsts[from]] + count;
  }

  /** Gives out the groups that end before each of these positions, and forgets their items. */
  *take(cuts: readonly number[]): Generator<ItemBlock> {
    const { length: count } = cuts;
    if (count === 0) return;
    const { held } = this;
    const starts = new Int32Array(count);
    const ends = new Int32Array(count);
    const firsts = new Int32Array(count + 1);
    for (let group = 0, from = 0; group < count; from = cuts[group++]) {
      starts[group] = held.items.starts[from];
      ends[group] = held.items.ends[cuts[group] - 1];
      firsts[group + 1] = this.hasParameters ? held.firsts[cuts[group]] : cuts[group];
    }
    const list = (this.hasParameters ? held.parameters : held.items).list(firsts[count]);
    const items = { bytes: held.items.buffer.bytes, starts, ends, count };
    yield { items, parameters: { list, firsts }, firstIndex: this.given + 1 };
    this.given += count;
    held.drop(cuts[count - 1]);
  }
}
