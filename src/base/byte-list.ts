import type { ByteString } from "./bytes.js";

/** Many byte strings in one buffer: entry `i` is `bytes[starts[i] .. ends[i])`. The arrays may be longer than `count`. */
export interface ByteList {
  readonly bytes: Buffer;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly count: number;
}

/** Packs entries one after another, each followed by `terminator` if there is one. */
export function packByteList(entries: readonly ByteString[], terminator: ByteString = ""): ByteList {
  const starts = new Int32Array(entries.length);
  const ends = new Int32Array(entries.length);
  let offset = 0;
  for (let i = 0; i < entries.length; i++) {
    starts[i] = offset;
    ends[i] = offset + entries[i].length;
    offset = ends[i] + terminator.length;
  }
  const joined = entries.length === 0 ? "" : entries.join(terminator) + terminator;
  return { bytes: Buffer.from(joined, "latin1"), starts, ends, count: entries.length };
}

export function entryAt(list: ByteList, position: number): ByteString {
  return list.bytes.toString("latin1", list.starts[position], list.ends[position]);
}

/** A copy that shares no memory with the list. The entries must lie in order. */
export function copyByteList(
  { bytes, starts, ends, count }: ByteList,
  copy = (part: Buffer): Buffer => Buffer.from(part),
): ByteList {
  const offset = count === 0 ? 0 : starts[0];
  return {
    bytes: copy(bytes.subarray(offset, count === 0 ? 0 : ends[count - 1])),
    starts: lessOffset(starts.slice(0, count), offset),
    ends: lessOffset(ends.slice(0, count), offset),
    count,
  };
}

function lessOffset(positions: Int32Array, offset: number): Int32Array {
  if (offset > 0) for (let i = 0; i < positions.length; i++) positions[i] -= offset;
  return positions;
}
