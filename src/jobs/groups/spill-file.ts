import { closeSync, readSync, writeSync } from "node:fs";
import { describeError, FnshError } from "../../base/errors.js";
import { openNameless, temporaryFolders } from "../../system/temporary.js";

const PAGE_BYTES = 8 * 1024;
const KEPT_PAGES = 1024;

/**
 * A temporary file with no name, which is written to its end and then read anywhere. Small groups are read in the order
 * in which each spill wrote them, so a page for each spill saves most calls.
 */
export class SpillFile {
  length = 0;
  private readonly folder = temporaryFolders()[0];
  private descriptor: number | undefined = this.attempt(() => openNameless(this.folder));
  private readonly pages = new Map<number, Buffer>();

  append(bytes: Buffer, length: number): void {
    for (let done = 0; done < length; )
      done += this.attempt(() => writeSync(this.open, bytes, done, length - done, this.length + done));
    this.length += length;
  }

  /** Into the start of `target`. */
  read(target: Buffer, position: number, length: number): void {
    const offset = position % PAGE_BYTES;
    if (offset + length > PAGE_BYTES) {
      this.readWhole(target, position, length);
      return;
    }
    const page = this.pageAt(position - offset);
    for (let at = 0; at < length; at++) target[at] = page[offset + at];
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }

  /** A worker that is being ended may still be fed, and the descriptor may be another file's by then. */
  private get open(): number {
    if (this.descriptor === undefined) throw new Error("the run has ended");
    return this.descriptor;
  }

  private pageAt(position: number): Buffer {
    const kept = this.pages.get(position);
    if (kept) return kept;
    if (this.pages.size === KEPT_PAGES) this.pages.clear();
    const page = Buffer.allocUnsafe(Math.min(PAGE_BYTES, this.length - position));
    this.readWhole(page, position, page.length);
    this.pages.set(position, page);
    return page;
  }

  private readWhole(target: Buffer, position: number, length: number): void {
    this.attempt(() => {
      for (let done = 0; done < length; ) {
        const count = readSync(this.open, target, done, length - done, position + done);
        if (count === 0) throw new Error("the file is shorter than what was written");
        done += count;
      }
    });
  }

  private attempt<Result>(step: () => Result): Result {
    try {
      return step();
    } catch (error) {
      const cause = `${describeError(error)}; set TMPDIR, or raise --memory`;
      throw new FnshError(`cannot keep the groups in the temporary folder ${this.folder}: ${cause}`);
    }
  }
}
