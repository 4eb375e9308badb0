import { type BigIntStats, closeSync, openSync, readSync, statSync } from "node:fs";
import { type ByteString, toBuffer } from "../../../../base/bytes.js";
import { describeError } from "../../../../base/errors.js";

const CHUNK_BYTES = 256 * 1024;

/** A file of ours that an item reads, or may add to. */
export class Upload {
  readonly size: number;
  readonly mode: number;
  readonly isFolder: boolean;
  /** Differs once the file has changed. */
  readonly state: string;
  /** Why what was sent is not the file. */
  problem: string | undefined;

  private constructor(
    readonly given: ByteString,
    stats: BigIntStats,
  ) {
    this.size = Number(stats.size);
    // We may read it through its group, while on the far side it is our own.
    this.mode = (Number(stats.mode) & 0o777) | 0o400;
    this.isFolder = stats.isDirectory();
    this.state = [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join();
  }

  /** A parameter may be any text, so every error means that it names no file. Devices and pipes count as text too. */
  static find(given: ByteString): Upload | undefined {
    try {
      const stats = statSync(toBuffer(given), { bigint: true, throwIfNoEntry: false });
      return stats && (stats.isFile() || stats.isDirectory()) ? new Upload(given, stats) : undefined;
    } catch {
      return undefined;
    }
  }

  /** Exactly `size` bytes, come what may, since the far side counts them. Each chunk overwrites the last. */
  *chunks(): Generator<Buffer> {
    const buffer = Buffer.allocUnsafe(Math.min(this.size, CHUNK_BYTES));
    let left = this.size;
    let descriptor: number | undefined;
    try {
      descriptor = openSync(toBuffer(this.given), "r");
      while (left > 0) {
        const length = readSync(descriptor, buffer, 0, Math.min(left, buffer.length), null);
        if (length === 0) throw new Error("it shrank meanwhile");
        left -= length;
        yield buffer.subarray(0, length);
      }
    } catch (error) {
      this.problem = describeError(error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
    for (buffer.fill(0); left > 0; left -= buffer.length) yield buffer.subarray(0, left);
  }
}
