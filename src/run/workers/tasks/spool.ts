import { closeSync, ftruncateSync, readSync, writeSync } from "node:fs";
import { describeError, FnshError } from "../../../base/errors.js";
import { openNameless, temporaryFolders } from "../../../system/temporary.js";

export interface Spooled {
  readonly offset: number;
  readonly length: number;
}

/** Up to this, a write for each part costs less than joining them does. */
const FEW_PARTS = 64;

/** A nameless temporary file for output that waits for its turn. */
export class Spool {
  /** Why nothing more can be written. */
  problem: string | undefined;
  size = 0;
  private descriptor: number | undefined;
  private unread = 0;

  /** Returns nothing if the bytes could not be stored. */
  store(...parts: Buffer[]): Spooled | undefined {
    if (this.problem !== undefined) return undefined;
    const [folder] = temporaryFolders();
    let length = 0;
    try {
      this.descriptor ??= openNameless(folder);
      for (const bytes of parts.length > FEW_PARTS ? [Buffer.concat(parts)] : parts) {
        for (let done = 0; done < bytes.length; )
          done += writeSync(this.descriptor, bytes, done, bytes.length - done, this.size + length + done);
        length += bytes.length;
      }
    } catch (error) {
      this.problem = `${folder}: ${describeError(error)}`;
      return undefined;
    }
    this.size += length;
    this.unread++;
    return { offset: this.size - length, length };
  }

  /** Each piece is fetched once. */
  fetch({ offset, length }: Spooled): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    if (this.descriptor === undefined || readSync(this.descriptor, bytes, 0, length, offset) !== length) {
      throw new FnshError("cannot read back output from the temporary folder");
    }
    this.discard();
    return bytes;
  }

  /** Gives up one piece unread. */
  discard(): void {
    if (--this.unread > 0 || this.descriptor === undefined) return;
    ftruncateSync(this.descriptor, 0);
    this.size = 0;
    this.problem = undefined;
  }

  close(): void {
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
  }
}
