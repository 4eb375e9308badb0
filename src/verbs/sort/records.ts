import { viewOf } from "../../base/bytes.js";

/**
 * A record, in memory and on disk, is the lengths of its key and of its item, and then those two. An item that is its
 * own key is stored once, with this length.
 */
const SAME_AS_KEY = -1;
export const HEAD_BYTES = 8;
/** Room for reads and writes of whole words that overshoot a record. */
const SLACK = 16;

/** Records end to end in one buffer, each known by its offset. */
export class Records {
  bytes: Buffer;
  view: DataView;
  length = 0;

  constructor(capacity: number) {
    this.bytes = Buffer.allocUnsafeSlow(capacity + SLACK);
    this.view = viewOf(this.bytes);
  }

  /** Memory that is never written costs nothing, so it takes all that it may at once, and need not copy again. */
  reserve(count: number, most: number): void {
    const needed = this.length + count;
    if (needed + SLACK <= this.bytes.length) return;
    const larger = allocate(Math.max(needed, most) + SLACK) ?? Buffer.allocUnsafeSlow(2 * needed + SLACK);
    this.bytes.copy(larger, 0, 0, this.length);
    this.bytes = larger;
    this.view = viewOf(larger);
  }

  /** Room must have been reserved. Returns the record's offset. */
  add(key: DataView, keyStart: number, keyEnd: number, item: DataView, itemStart: number, itemEnd: number): number {
    const { view, length: offset } = this;
    const isSame = keyEnd - keyStart === itemEnd - itemStart && areEqual(key, keyStart, item, itemStart, itemEnd);
    view.setInt32(offset, keyEnd - keyStart, true);
    view.setInt32(offset + 4, isSame ? SAME_AS_KEY : itemEnd - itemStart, true);
    const end = copyBytes(key, keyStart, keyEnd, view, offset + HEAD_BYTES);
    this.length = isSame ? end : copyBytes(item, itemStart, itemEnd, view, end);
    return offset;
  }

  keyEnd(offset: number): number {
    return offset + HEAD_BYTES + this.view.getInt32(offset, true);
  }

  itemStart(offset: number): number {
    return this.view.getInt32(offset + 4, true) === SAME_AS_KEY ? offset + HEAD_BYTES : this.keyEnd(offset);
  }

  end(offset: number): number {
    return this.keyEnd(offset) + Math.max(0, this.view.getInt32(offset + 4, true));
  }
}

/** Nothing under a limit such as `ulimit -v`. */
function allocate(bytes: number): Buffer | undefined {
  try {
    return Buffer.allocUnsafeSlow(bytes);
  } catch {
    return undefined;
  }
}

/** Returns where the copy ends. */
export function copyBytes(source: DataView, start: number, end: number, target: DataView, from: number): number {
  let at = start;
  let to = from;
  for (; at + 4 <= end; at += 4, to += 4) target.setInt32(to, source.getInt32(at, true), true);
  for (; at < end; at++) target.setUint8(to++, source.getUint8(at));
  return to;
}

function areEqual(one: DataView, start: number, other: DataView, otherStart: number, otherEnd: number): boolean {
  const shift = start - otherStart;
  let at = otherStart;
  for (; at + 4 <= otherEnd; at += 4) if (one.getInt32(at + shift, true) !== other.getInt32(at, true)) return false;
  for (; at < otherEnd; at++) if (one.getUint8(at + shift) !== other.getUint8(at)) return false;
  return true;
}
