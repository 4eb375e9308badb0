import type { ByteList } from "../base/byte-list.js";
import { viewOf } from "../base/bytes.js";
import { grown } from "../base/growing-buffer.js";
import type { ItemBlock } from "../base/item-block.js";

/**
 * Makes blocks whose items stay where they were read, and whose parameters are copied out. Its users write to the
 * arrays themselves, after `reserve`, since a call for each field would cost as much as the field.
 */
export class RecordBuilder {
  itemStarts: Int32Array = new Int32Array(0);
  itemEnds: Int32Array = this.itemStarts;
  firsts: Int32Array = new Int32Array(1);
  count = 0;
  bytes = Buffer.alloc(0);
  length = 0;
  starts: Int32Array = this.itemStarts;
  ends: Int32Array = this.itemStarts;
  parameters = 0;
  private given = 0;
  view = viewOf(this.bytes);
  private source: Buffer = this.bytes;
  private sourceView = this.view;

  /** Makes room for more items, with so many parameters of so many bytes in all. */
  reserve(parameters: number, bytes: number, items = 1): void {
    if (this.count + items >= this.itemStarts.length) {
      this.itemStarts = grown(this.itemStarts, this.count + items);
      this.itemEnds = grown(this.itemEnds, this.count + items);
      this.firsts = grown(this.firsts, this.count + items);
    }
    if (this.parameters + parameters > this.starts.length) {
      this.starts = grown(this.starts, this.parameters + parameters);
      this.ends = grown(this.ends, this.parameters + parameters);
    }
    if (this.length + bytes + STRIDE_BYTES > this.bytes.length) {
      const larger = Buffer.allocUnsafeSlow(2 * this.length + bytes + 4096);
      this.bytes.copy(larger, 0, 0, this.length);
      this.bytes = larger;
      this.view = viewOf(larger);
    }
  }

  /** Copies a range, as the next parameter. */
  add(source: Buffer, start: number, end: number): void {
    const at = this.length;
    if (source !== this.source) [this.source, this.sourceView] = [source, viewOf(source)];
    const { view, sourceView } = this;
    if (end - start > LONG_COPY || end + STRIDE_BYTES > source.length) source.copy(this.bytes, at, start, end);
    else {
      for (let offset = 0; offset < end - start; offset += STRIDE_BYTES) {
        view.setInt32(at + offset, sourceView.getInt32(start + offset, true), true);
        view.setInt32(at + offset + 4, sourceView.getInt32(start + offset + 4, true), true);
      }
    }
    this.endParameter(at + end - start);
  }

  /** Makes a parameter of the bytes that have been written up to `end`. */
  endParameter(end: number): void {
    this.starts[this.parameters] = this.length;
    this.ends[this.parameters++] = end;
    this.length = end;
  }

  endItem(start: number, end: number): void {
    this.itemStarts[this.count] = start;
    this.itemEnds[this.count++] = end;
    this.firsts[this.count] = this.parameters;
  }

  /** Forgets the parameters of an item that will not be ended. */
  dropItem(): void {
    this.parameters = this.firsts[this.count];
    this.length = this.parameters > 0 ? this.ends[this.parameters - 1] : 0;
  }

  /** The whole items so far, unless there are none. `source` holds their text. */
  *take(source: Buffer): Generator<ItemBlock> {
    const { count, firsts } = this;
    const items: ByteList = { bytes: source, starts: this.itemStarts, ends: this.itemEnds, count };
    const list: ByteList = { bytes: this.bytes, starts: this.starts, ends: this.ends, count: firsts[count] };
    const firstIndex = this.given + 1;
    this.given += count;
    this.count = this.parameters = this.length = 0;
    if (count > 0) yield { items, parameters: { list, firsts }, firstIndex };
  }
}

/** Below this, a loop copies faster than a call into Node does. */
const LONG_COPY = 128;
/** The loop may overshoot a range by less than this. */
export const STRIDE_BYTES = 8;
