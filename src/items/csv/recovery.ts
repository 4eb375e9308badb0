import { BadRecord, type OnRecord } from "../bad-records.js";
import type { Table } from "../table/table.js";
import type { CsvScanner } from "./scanner.js";

const NUL = 0;
const LF = 10;
const CR = 13;
/** What follows a fault is scanned again. Pieces start this small and double, so that many faults cost no more than a few. */
const FIRST_PIECE_BYTES = 256;
/** A stray quote can leave 64 MiB to read again, and the scanner needs many times the room of a piece. */
const MAX_PIECE_BYTES = 256 * 1024;

/**
 * Takes a scanner past malformed records. Only the first line of one is given up: a stray quote may have swallowed
 * good rows, so the other lines are read again.
 */
export class Recovery {
  /** The last is the next to be scanned. */
  private readonly unread: Buffer[] = [];
  private pieceBytes = Number.POSITIVE_INFINITY;
  private isInBadLine = false;

  constructor(
    private readonly scanner: CsvScanner,
    private readonly onBad: OnRecord,
  ) {}

  /** A record is reported once those before it have been taken. */
  *read(chunk: Buffer, isLast: boolean): Generator<Table> {
    const { scanner, unread } = this;
    unread.push(chunk);
    for (let hasEnded = !isLast; unread.length > 0 || !hasEnded; ) {
      const piece = this.nextPiece();
      yield piece ? scanner.push(piece) : scanner.end();
      hasEnded ||= !piece && !scanner.fault;
      if (!scanner.fault) continue;
      if (!(scanner.fault instanceof BadRecord)) throw scanner.fault;
      this.onBad(scanner.fault.line, scanner.fault.problem);
      unread.push(scanner.restart());
      this.isInBadLine = true;
      this.pieceBytes = FIRST_PIECE_BYTES;
    }
  }

  private nextPiece(): Buffer | undefined {
    let bytes = this.unread.pop();
    if (!bytes) return undefined;
    if (this.isInBadLine) {
      const { endsAtNul } = this.scanner;
      const end = bytes.findIndex((byte) => byte === LF || byte === CR || (byte === NUL && endsAtNul));
      this.isInBadLine = end < 0;
      bytes = bytes.subarray(end < 0 ? bytes.length : end);
    }
    const piece = bytes.subarray(0, this.pieceBytes);
    if (piece.length < bytes.length) this.unread.push(bytes.subarray(piece.length));
    this.pieceBytes = Math.min(this.pieceBytes + piece.length, MAX_PIECE_BYTES);
    return piece;
  }
}
