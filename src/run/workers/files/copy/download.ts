import * as fs from "node:fs";
import { type ByteString, toBuffer } from "../../../../base/bytes.js";
import { describeError } from "../../../../base/errors.js";

/** A file on its way back. It has a temporary name until it is whole. */
export class Download {
  /** Why it cannot be put in place. Bytes that come after that are dropped. */
  problem: string | undefined;
  private readonly path: ByteString;
  private readonly temporary: Buffer;
  private descriptor: number | undefined;
  private missingBytes = 0;
  private isWhole = false;

  constructor(
    readonly given: ByteString,
    absolute: ByteString,
    temporaryFor: (path: ByteString) => Buffer,
  ) {
    this.path = absolute;
    try {
      // As a redirection would, it goes through a link.
      this.path = fs.realpathSync.native(toBuffer(absolute), "latin1");
      if (!fs.statSync(toBuffer(this.path)).isFile()) this.problem = "--copy carries only plain files";
    } catch {
      if (/\/\.{0,2}$/.test(absolute)) this.problem = "--copy carries only plain files";
    }
    this.temporary = temporaryFor(this.path);
  }

  begin(size: number): void {
    this.missingBytes = size;
    this.attempt(() => {
      fs.rmSync(this.temporary, { force: true });
      this.descriptor = fs.openSync(this.temporary, "wx", 0o600);
    });
  }

  write(bytes: Buffer, start: number, end: number): void {
    this.missingBytes -= end - start;
    if (this.missingBytes >= 0)
      this.attempt(() => fs.writeFileSync(this.descriptor as number, bytes.subarray(start, end)));
  }

  end(mode: number): void {
    if (this.missingBytes !== 0) this.problem ??= "a background job changed it, or printed, while it was on its way";
    this.attempt(() => {
      setMode(this.descriptor as number, mode & 0o777);
      this.close();
      this.isWhole = true;
    });
  }

  putInPlace(): void {
    if (!this.isWhole) this.problem ??= "it did not arrive";
    this.attempt(() => fs.renameSync(this.temporary, toBuffer(this.path)));
  }

  discard(): void {
    try {
      this.close();
    } catch {
      // A write that failed late, of bytes that nobody wants.
    }
    try {
      fs.unlinkSync(this.temporary);
    } catch {
      // It was never made, or is in place.
    }
  }

  private close(): void {
    const { descriptor } = this;
    this.descriptor = undefined;
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }

  private attempt(action: () => void): void {
    try {
      if (this.problem === undefined) action();
    } catch (error) {
      this.problem = describeError(error);
      this.discard();
    }
  }
}

function setMode(descriptor: number, mode: number): void {
  try {
    fs.fchmodSync(descriptor, mode);
  } catch {
    // Some disks have one mode for all files.
  }
}
