import { closeSync, readSync, writeSync } from "node:fs";
import { describeError, FnshError } from "../../base/errors.js";
import { openNameless, temporaryFolders } from "../../system/temporary.js";
import { copyBytes, HEAD_BYTES, Records } from "./records.js";

const WRITE_BYTES = 1024 * 1024;
const MIN_READ_BYTES = 4096;

/** Sorted runs of records, one after another in a temporary file that has no name. */
export class SortedRuns {
  private readonly folder = temporaryFolders()[0];
  private readonly descriptor = this.attempt(() => openNameless(this.folder));
  /** Where each starts, and where the last ends. */
  private readonly bounds = [0];

  add(records: Records, order: Int32Array): void {
    const piece = new Records(WRITE_BYTES);
    let size = this.bounds[this.bounds.length - 1];
    const write = (): void => {
      for (let done = 0; done < piece.length; )
        done += this.attempt(() => writeSync(this.descriptor, piece.bytes, done, piece.length - done, size + done));
      size += piece.length;
      piece.length = 0;
    };
    for (const offset of order) {
      const end = records.end(offset);
      if (piece.length + end - offset > WRITE_BYTES) write();
      piece.reserve(end - offset, 0);
      piece.length = copyBytes(records.view, offset, end, piece.view, piece.length);
    }
    write();
    this.bounds.push(size);
  }

  /** Gives each record in order, of equal ones the earlier first. It may be overwritten by the next. */
  merge(memory: number, reverses: boolean): () => Cursor | undefined {
    const { bounds, descriptor } = this;
    const size = Math.max(MIN_READ_BYTES, Math.min(WRITE_BYTES, Math.floor(memory / bounds.length)));
    const heap = bounds.slice(1).map((end, run) => new Cursor(descriptor, bounds[run], end, size));
    const compare = (one: Cursor, other: Cursor): number =>
      (reverses ? other.compare(one) : one.compare(other)) || one.end - other.end;
    heap.sort(compare);
    let hasGiven = false;
    return () => {
      if (hasGiven && !heap[0].advance()) {
        const last = heap.pop() as Cursor;
        if (heap.length > 0) heap[0] = last;
      }
      hasGiven = heap.length > 0;
      siftDown(heap, compare);
      return heap[0];
    };
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      const advice = "set TMPDIR, or raise --memory";
      throw new FnshError(`cannot sort in the temporary folder ${this.folder}: ${describeError(error)}; ${advice}`);
    }
  }
}

/** A place in one run, which is not empty. */
export class Cursor {
  readonly records: Records;
  offset = 0;

  constructor(
    private readonly descriptor: number,
    private next: number,
    readonly end: number,
    private readonly size: number,
  ) {
    this.records = new Records(size);
    this.load();
  }

  advance(): boolean {
    this.offset = this.records.end(this.offset);
    if (this.offset === this.records.length && this.next === this.end) return false;
    this.load();
    return true;
  }

  compare(other: Cursor): number {
    const [mine, theirs] = [this.records.bytes, other.records.bytes];
    const length = this.records.keyEnd(this.offset) - this.offset;
    const otherLength = other.records.keyEnd(other.offset) - other.offset;
    for (let at = HEAD_BYTES, shared = Math.min(length, otherLength); at < shared; at++) {
      const difference = mine[this.offset + at] - theirs[other.offset + at];
      if (difference !== 0) return difference;
    }
    return length - otherLength;
  }

  /** Reads until the record at `offset` is whole. */
  private load(): void {
    const { records } = this;
    while (this.offset + HEAD_BYTES > records.length || records.end(this.offset) > records.length) {
      const needed = this.offset + HEAD_BYTES > records.length ? 0 : records.end(this.offset) - this.offset;
      records.bytes.copyWithin(0, this.offset, records.length);
      records.length -= this.offset;
      this.offset = 0;
      const wanted = Math.min(Math.max(this.size, needed) - records.length, this.end - this.next);
      records.reserve(wanted, 0);
      const length = readSync(this.descriptor, records.bytes, records.length, wanted, this.next);
      if (length === 0) throw new FnshError("cannot read back what was sorted in the temporary folder");
      records.length += length;
      this.next += length;
    }
  }
}

function siftDown<Entry>(heap: Entry[], compare: (one: Entry, other: Entry) => number): void {
  const [moving] = heap;
  let place = 0;
  for (let child = 1; child < heap.length; place = child, child = 2 * child + 1) {
    if (child + 1 < heap.length && compare(heap[child + 1], heap[child]) < 0) child++;
    if (compare(moving, heap[child]) < 0) break;
    heap[place] = heap[child];
    heap[child] = moving;
  }
}
