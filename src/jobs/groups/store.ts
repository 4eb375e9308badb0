import { copyBytes, Records } from "../../verbs/sort/records.js";
import { SpillFile } from "./spill-file.js";

/** Entries end to end, each after its length. */
export interface Piece {
  readonly view: DataView;
  readonly length: number;
}

export const LENGTH_BYTES = 4;

const PIECE_BYTES = 256 * 1024;
const NONE = -1;
/** In memory an entry follows the offset of its group's next one. */
const LINK_BYTES = 4;
/** In the file a piece follows the position of its group's previous one, and its own length. */
const PIECE_HEAD_BYTES = 12;

/** What is kept for each group, side by side: its totals, its chain in memory, and its last piece in the file. */
const [COUNT, BYTES, FIRST, LAST, IN_FILE, FIELDS] = [0, 1, 2, 3, 4, 5];

/**
 * Entries by group, in the order in which they came. Each time that they fill the memory, they go to a temporary file
 * that has no name. Unlike the merged runs of `sortby`, a group can be read at any time, and again.
 */
export class GroupStore {
  private groups = new Float64Array(0);
  private held = new Records(PIECE_BYTES);
  /** The groups that have entries in memory. */
  private readonly heldGroups: number[] = [];
  private readonly piece = new Records(PIECE_BYTES);
  private file: SpillFile | undefined;

  constructor(private readonly memory: number) {}

  add(group: number, source: DataView, start: number, end: number): void {
    const size = LINK_BYTES + LENGTH_BYTES + end - start;
    if (this.held.length + size > this.memory) this.spill();
    const row = FIELDS * group;
    if (row >= this.groups.length) this.makeRoomFor(group);
    const { groups, held } = this;
    held.reserve(size, this.memory);
    const { view, length: offset } = held;
    view.setInt32(offset, NONE, true);
    view.setInt32(offset + LINK_BYTES, end - start, true);
    held.length = copyBytes(source, start, end, view, offset + LINK_BYTES + LENGTH_BYTES);
    if (groups[row + FIRST] === NONE) {
      groups[row + FIRST] = offset;
      this.heldGroups.push(group);
    } else view.setInt32(groups[row + LAST], offset, true);
    groups[row + LAST] = offset;
    groups[row + COUNT]++;
    groups[row + BYTES] += end - start;
  }

  /** Nothing more will be added. Once there is a file, all goes there, which leaves the memory to the groups that run. */
  finish(): void {
    if (!this.file) return;
    this.spill();
    this.held = new Records(0);
  }

  countOf(group: number): number {
    return this.groups[FIELDS * group + COUNT] ?? 0;
  }

  bytesOf(group: number): number {
    return this.groups[FIELDS * group + BYTES] ?? 0;
  }

  /** A group's entries, after `finish`. The next piece of any group overwrites the last. */
  *piecesOf(group: number): Generator<Piece> {
    const { piece, file } = this;
    if (this.countOf(group) === 0) return;
    for (let next = this.groups[FIELDS * group + FIRST]; next !== NONE; ) {
      piece.length = 0;
      next = this.pack(next);
      yield piece;
    }
    if (!file) return;
    // The piece's memory has held each of them before.
    for (const [position, length] of this.placesIn(file, group)) {
      file.read(piece.bytes, position, length);
      piece.length = length;
      yield piece;
    }
  }

  close(): void {
    this.file?.close();
  }

  private makeRoomFor(group: number): void {
    const larger = new Float64Array(FIELDS * Math.max(64, 2 * group));
    larger.set(this.groups);
    for (let row = this.groups.length; row < larger.length; row += FIELDS)
      larger[row + FIRST] = larger[row + IN_FILE] = NONE;
    this.groups = larger;
  }

  /** Adds entries of a chain to the piece, at least one and until it is full. Returns the next. */
  private pack(first: number): number {
    const { piece } = this;
    const { view } = this.held;
    let offset = first;
    do {
      const start = offset + LINK_BYTES;
      const size = LENGTH_BYTES + view.getInt32(start, true);
      piece.reserve(size, 2 * PIECE_BYTES);
      piece.length = copyBytes(view, start, start + size, piece.view, piece.length);
      offset = view.getInt32(offset, true);
    } while (offset !== NONE && piece.length < PIECE_BYTES);
    return offset;
  }

  private spill(): void {
    this.file ??= new SpillFile();
    const { groups, piece, file } = this;
    const write = (): void => {
      file.append(piece.bytes, piece.length);
      piece.length = 0;
    };
    for (const group of Int32Array.from(this.heldGroups.splice(0)).sort()) {
      const row = FIELDS * group;
      while (groups[row + FIRST] !== NONE) {
        const head = piece.length;
        piece.reserve(PIECE_HEAD_BYTES, 2 * PIECE_BYTES);
        piece.length += PIECE_HEAD_BYTES;
        groups[row + FIRST] = this.pack(groups[row + FIRST]);
        piece.view.setFloat64(head, groups[row + IN_FILE], true);
        piece.view.setInt32(head + 8, piece.length - head - PIECE_HEAD_BYTES, true);
        groups[row + IN_FILE] = file.length + head;
        if (piece.length >= PIECE_BYTES) write();
      }
    }
    write();
    this.held.length = 0;
  }

  private placesIn(file: SpillFile, group: number): [position: number, length: number][] {
    const { bytes, view } = this.piece;
    const places: [number, number][] = [];
    for (let head = this.groups[FIELDS * group + IN_FILE]; head !== NONE; head = view.getFloat64(0, true)) {
      file.read(bytes, head, PIECE_HEAD_BYTES);
      places.push([head + PIECE_HEAD_BYTES, view.getInt32(8, true)]);
    }
    return places.reverse();
  }
}
