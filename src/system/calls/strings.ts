import type { ByteList } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { GrowingBuffer, grown } from "../../base/growing-buffer.js";

const HALF_POINTER = 2 ** 32;

/** The strings of an `argv` or an `envp`, each ended by a NUL. Its memory is used again after `truncate`. */
export class Strings {
  count = 0;
  private readonly text = new GrowingBuffer();
  private starts: Int32Array = new Int32Array(0);
  private pointers = new Uint32Array(0);

  add(value: ByteString): this {
    const { text } = this;
    this.reserve(1, value.length + 1);
    this.starts[this.count++] = text.length;
    text.length += text.bytes.write(value, text.length, "latin1");
    text.appendByte(0);
    return this;
  }

  /** Entries that lie in order with a byte between them, as lines do, go in one copy. */
  addEntries({ bytes, starts, ends }: ByteList, from: number, to: number): void {
    const { text } = this;
    for (let first = from, last = from; first < to; first = ++last) {
      while (last + 1 < to && starts[last + 1] === ends[last] + 1) last++;
      this.reserve(last - first + 1, ends[last] - starts[first] + 1);
      const shift = text.length - starts[first];
      text.append(bytes, starts[first], ends[last]);
      text.length++;
      for (let entry = first; entry <= last; entry++) {
        this.starts[this.count++] = starts[entry] + shift;
        text.bytes[ends[entry] + shift] = 0;
      }
    }
  }

  truncate(count: number): this {
    if (count < this.count) this.text.length = this.starts[count];
    this.count = count;
    return this;
  }

  /** As C's `char **`, for a little-endian machine with pointers of 64 bits. It lasts until the next change. */
  toPointers(addressOf: (bytes: Buffer) => bigint): Uint32Array {
    const { count, starts } = this;
    if (this.pointers.length < 2 * count + 2) this.pointers = new Uint32Array(4 * count + 32);
    const { pointers } = this;
    const address = addressOf(this.text.bytes);
    const [low, high] = [Number(address & 0xffffffffn), Number(address >> 32n)];
    for (let at = 0; at < count; at++) {
      pointers[2 * at] = low + starts[at];
      pointers[2 * at + 1] = low + starts[at] < HALF_POINTER ? high : high + 1;
    }
    return pointers.fill(0, 2 * count, 2 * count + 2);
  }

  private reserve(strings: number, bytes: number): void {
    if (this.count + strings > this.starts.length) this.starts = grown(this.starts, this.count + strings);
    this.text.reserve(bytes);
  }
}
