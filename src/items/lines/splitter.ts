import type { ItemBlock } from "../../base/item-block.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import { type Cursor, isBlank, itemTooLong, type SkipOptions } from "./rules.js";
import { MAX_PIECE_BYTES, SPACE, scanSimply } from "./scan.js";
import { openSimdScanner } from "./simd.js";

const CR = 13;
/** Less input than this is scanned before the fastest scan could be loaded. */
const SHORT_INPUT_BYTES = 128 * 1024;
/** The longest item with its CR, and the piece that ends it. */
const MAX_BUFFER_BYTES = MAX_ITEM_BYTES + 1 + MAX_PIECE_BYTES;

/** Gathers pieces of input in one buffer and finds the items in it. Every byte is scanned once. */
export class LineSplitter implements Cursor {
  private bytes = Buffer.allocUnsafeSlow(2 * MAX_PIECE_BYTES);
  private starts = new Int32Array(MAX_PIECE_BYTES);
  private ends = new Int32Array(MAX_PIECE_BYTES);
  /** The unfinished item is `bytes[start .. length)`. */
  private start = 0;
  private length = 0;
  private given = 0;
  private skipped = 0;
  private bytesSeen = 0;
  private scan = scanSimply;

  constructor(
    private readonly terminator: number,
    private readonly dropsCr: boolean,
    private readonly skips: SkipOptions,
  ) {}

  get lineNumber(): number {
    return this.given + this.skipped + 1;
  }

  get isBetweenRecords(): boolean {
    return this.start === this.length;
  }

  passLines(count: number): void {
    this.given += count;
  }

  /** The items that this piece, of 1 to MAX_PIECE_BYTES, completes. The block before it is overwritten. */
  push(piece: Buffer): ItemBlock | undefined {
    if (this.bytesSeen < SHORT_INPUT_BYTES && this.bytesSeen + piece.length >= SHORT_INPUT_BYTES) this.speedUp();
    const from = this.append(piece);
    if (this.length > MAX_ITEM_BYTES) this.checkLimit(from, piece.indexOf(this.terminator));
    const { bytes, starts, ends } = this;
    this.bytesSeen += piece.length;
    const { count: found, arePlain } = this.scan(bytes, from, this.length, this.terminator, starts, ends);
    if (found === 0) return undefined;
    this.start = ends[found - 1] + 1;
    const count = arePlain ? found : keepItems(bytes, starts, ends, found, this.dropsCr, this.skips);
    const firstIndex = this.given + 1;
    this.given += count;
    this.skipped += found - count;
    return count === 0 ? undefined : { items: { bytes, starts, ends, count }, firstIndex };
  }

  /** The last item, if it has no terminator. */
  end(): ItemBlock | undefined {
    return this.withoutCr(this.length) > this.start ? this.push(Buffer.of(this.terminator)) : undefined;
  }

  /** Moves into the memory of the SIMD scan, which has room for all of a short input. */
  private speedUp(): void {
    const scanner = openSimdScanner();
    if (!scanner) return;
    this.bytes.copy(scanner.bytes, 0, 0, this.length);
    this.scan = scanner.scan;
    this.bytes = scanner.bytes;
    this.starts = scanner.starts;
    this.ends = scanner.ends;
  }

  /** Moves the unfinished item to the front, puts the piece after it, and returns where that is. */
  private append(piece: Buffer): number {
    const held = this.length - this.start;
    if (this.start > 0) this.bytes.copyWithin(0, this.start, this.length);
    this.start = 0;
    this.length = held + piece.length;
    if (this.length > this.bytes.length) {
      // Memory that is never written costs nothing, and long strides leave less to copy and to collect.
      const larger = Buffer.allocUnsafeSlow(Math.min(8 * this.length, MAX_BUFFER_BYTES));
      this.bytes.copy(larger, 0, 0, held);
      this.bytes = larger;
    }
    this.bytes.set(piece, held);
    return held;
  }

  /** Only the first item can be long, for the others lie within one piece. */
  private checkLimit(pieceStart: number, terminatorInPiece: number): void {
    const end = terminatorInPiece < 0 ? this.length : pieceStart + terminatorInPiece;
    if (this.withoutCr(end) <= MAX_ITEM_BYTES) return;
    throw itemTooLong(`${this.terminator === 0 ? "item" : "line"} ${this.lineNumber}`);
  }

  private withoutCr(end: number): number {
    return this.dropsCr && this.bytes[end - 1] === CR ? end - 1 : end;
  }
}

/** Turns the terminators' positions in `ends` into the bounds of the items that are kept, and returns their number. */
function keepItems(
  bytes: Buffer,
  starts: Int32Array,
  ends: Int32Array,
  found: number,
  dropsCr: boolean,
  { skipEmpty = false, skipBlank = false }: SkipOptions,
): number {
  let count = 0;
  let next = 0;
  for (let line = 0; line < found; line++) {
    const start = next;
    let end = ends[line];
    next = end + 1;
    // One test clears nearly every line: it is not empty, not blank, and has no CR to drop.
    if (end === start || bytes[end - 1] <= SPACE) {
      if (dropsCr && end > start && bytes[end - 1] === CR) end--;
      if (skipBlank ? isBlank(bytes, start, end) : skipEmpty && end === start) continue;
    }
    starts[count] = start;
    ends[count++] = end;
  }
  return count;
}
