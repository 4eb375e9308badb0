import type { ByteList } from "../base/byte-list.js";
import { GrowingBuffer, grown } from "../base/growing-buffer.js";
import type { ItemBlock } from "../base/item-block.js";

/** Makes blocks of items with parameters, in memory that is used again for each block. */
export class BlockBuilder {
  readonly items = new ListBuilder();
  readonly parameters = new ListBuilder();
  firsts: Int32Array = new Int32Array(1024);
  private given = 0;

  /** Copies the parameters that an item of another block has. */
  addParametersOf({ items, parameters }: ItemBlock, position: number): void {
    if (!parameters) {
      this.parameters.addEntry(items, position);
      return;
    }
    const { list, firsts } = parameters;
    for (let entry = firsts[position]; entry < firsts[position + 1]; entry++) this.parameters.addEntry(list, entry);
  }

  /** Adds items that have no parameters of their own, each with the terminator. Lines that lie so already go in one copy. */
  addLines({ bytes, starts, ends, count }: ByteList, terminator: number): void {
    const { items } = this;
    for (let first = 0, last = 0; first < count; first = ++last) {
      while (last + 1 < count && starts[last + 1] === ends[last] + 1 && bytes[ends[last]] === terminator) last++;
      const shift = items.buffer.length - starts[first];
      items.buffer.append(bytes, starts[first], ends[last]);
      items.buffer.appendByte(terminator);
      for (let line = first; line <= last; line++) {
        items.endEntry(starts[line] + shift, ends[line] + shift);
        this.endItem();
      }
    }
  }

  /** Gives the newest item the parameters that were added since the item before it. */
  endItem(): void {
    if (this.items.count === this.firsts.length) this.firsts = grown(this.firsts, this.firsts.length);
    this.firsts[this.items.count] = this.parameters.count;
  }

  /** The block so far, unless it is empty. */
  *take(): Generator<ItemBlock> {
    const { items, parameters, firsts } = this;
    const { count } = items;
    if (count > 0) {
      yield { items: items.list(), parameters: { list: parameters.list(), firsts }, firstIndex: this.given + 1 };
    }
    this.given += count;
    this.drop(count);
  }

  /** Forgets the first items. */
  drop(count: number): void {
    const { firsts, items } = this;
    const dropped = firsts[count];
    items.drop(count);
    this.parameters.drop(dropped);
    for (let position = 0; position <= items.count; position++) firsts[position] = firsts[position + count] - dropped;
  }
}

/** Entries in order in one buffer. */
class ListBuilder {
  readonly buffer = new GrowingBuffer();
  starts: Int32Array = new Int32Array(1024);
  ends: Int32Array = new Int32Array(1024);
  count = 0;

  addEntry({ bytes, starts, ends }: ByteList, position: number): void {
    const start = this.buffer.length;
    this.buffer.append(bytes, starts[position], ends[position]);
    this.endEntry(start);
  }

  /** Makes an entry of the buffer's bytes from `start` on. */
  endEntry(start: number, end: number = this.buffer.length): void {
    if (this.count === this.starts.length) {
      this.starts = grown(this.starts, this.count);
      this.ends = grown(this.ends, this.count);
    }
    this.starts[this.count] = start;
    this.ends[this.count++] = end;
  }

  list(count: number = this.count): ByteList {
    return { bytes: this.buffer.bytes, starts: this.starts, ends: this.ends, count };
  }

  drop(count: number): void {
    if (count === 0) return;
    const { buffer, starts, ends } = this;
    const offset = count === this.count ? buffer.length : starts[count];
    buffer.bytes.copyWithin(0, offset, buffer.length);
    buffer.length -= offset;
    this.count -= count;
    for (let position = 0; position < this.count; position++) {
      starts[position] = starts[position + count] - offset;
      ends[position] = ends[position + count] - offset;
    }
  }
}
