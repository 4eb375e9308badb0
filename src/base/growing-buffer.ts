/** Below this, a loop copies faster than a call into Node does. */
const SHORT_COPY = 48;

/** Bytes gathered from many small pieces. */
export class GrowingBuffer {
  length = 0;

  constructor(public bytes: Buffer = Buffer.allocUnsafe(1024)) {}

  append(source: Buffer, start: number, end: number): void {
    this.reserve(end - start);
    if (end - start > SHORT_COPY) {
      this.length += source.copy(this.bytes, this.length, start, end);
      return;
    }
    const { bytes } = this;
    let at = this.length;
    for (let from = start; from < end; from++) bytes[at++] = source[from];
    this.length = at;
  }

  appendByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  /** Removes the first `count` bytes, and returns a copy of them. */
  take(count: number = this.length): Buffer {
    const taken = Buffer.from(this.bytes.subarray(0, count));
    this.bytes.copyWithin(0, count, this.length);
    this.length -= count;
    return taken;
  }

  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = Buffer.allocUnsafe(Math.max(2 * this.bytes.length, this.length + count));
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
  }
}

/** A copy with room for at least so many numbers. */
export function grown(numbers: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(1024, 2 * length));
  larger.set(numbers);
  return larger;
}
