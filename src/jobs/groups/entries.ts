import type { ByteList } from "../../base/byte-list.js";
import { viewOf } from "../../base/bytes.js";
import { copyBytes } from "../../verbs/sort/records.js";
import { LENGTH_BYTES, type Piece } from "./store.js";

/** A list of stored entries, each followed by a terminator. Its size is known, so a large one is never copied to grow. */
export class EntryList implements ByteList {
  readonly bytes: Buffer;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  count = 0;
  private length = 0;
  private readonly view: DataView;

  constructor(
    entries: number,
    bytes: number,
    private readonly terminator: number,
  ) {
    this.bytes = Buffer.allocUnsafe(bytes + entries);
    this.view = viewOf(this.bytes);
    this.starts = new Int32Array(entries);
    this.ends = new Int32Array(entries);
  }

  static of(piece: Piece, terminator: number): EntryList {
    let entries = 0;
    for (let at = 0; at < piece.length; at += LENGTH_BYTES + piece.view.getInt32(at, true)) entries++;
    const list = new EntryList(entries, piece.length - LENGTH_BYTES * entries, terminator);
    list.add(piece);
    return list;
  }

  add({ view: source, length }: Piece): void {
    const { starts, ends, view, bytes, terminator } = this;
    let { count, length: to } = this;
    for (let at = 0; at < length; count++) {
      const start = at + LENGTH_BYTES;
      at = start + source.getInt32(at, true);
      starts[count] = to;
      ends[count] = to = copyBytes(source, start, at, view, to);
      bytes[to++] = terminator;
    }
    this.count = count;
    this.length = to;
  }
}
