import * as fs from "node:fs";
import { posix } from "node:path";
import { type ByteString, toBuffer } from "../../../../base/bytes.js";
import { describeError } from "../../../../base/errors.js";
import { randomName } from "../../../../system/temporary.js";

/** A file on its way back. It has a temporary name until it is whole. */
export class Download {
  readonly temporary: ByteString;
  /** Why it cannot be put in place. Bytes that come after that are dropped. */
  problem: string | undefined;
  private readonly path: ByteString;
  /** Of the file that it replaces. */
  private mode: number | undefined;
  private descriptor: number | undefined;
  private missingBytes = 0;
  private isWhole = false;

  constructor(
    readonly given: ByteString,
    absolute: ByteString,
  ) {
    this.path = absolute;
    try {
      // As a redirection would, it goes through a link.
      this.path = fs.realpathSync.native(toBuffer(absolute), "latin1");
      const stats = fs.statSync(toBuffer(this.path));
      this.mode = stats.mode & 0o777;
      if (!stats.isFile()) this.problem = "--copy carries only plain files";
    } catch {
      if (/\/\.{0,2}$/.test(absolute)) this.problem = "--copy carries only plain files";
    }
    this.temporary = `${posix.dirname(this.path)}/.fnsh-${randomName()}`;
  }

  begin(size: number): void {
    this.missingBytes = size;
    this.attempt(() => {
      this.descriptor = fs.openSync(toBuffer(this.temporary), "wx", this.mode);
    });
  }

  write(bytes: Buffer, start: number, end: number): void {
    this.missingBytes -= end - start;
    if (this.missingBytes >= 0)
      this.attempt(() => fs.writeFileSync(this.descriptor as number, bytes.subarray(start, end)));
  }

  end(isExecutable: boolean): void {
    if (this.missingBytes !== 0) this.problem ??= "a background job changed it, or printed, while it was on its way";
    this.attempt(() => {
      const descriptor = this.descriptor as number;
      const mode = this.mode ?? fs.fstatSync(descriptor).mode;
      if (isExecutable) fs.fchmodSync(descriptor, mode | ((mode & 0o444) >> 2));
      this.close();
      this.isWhole = true;
    });
  }

  putInPlace(): void {
    if (!this.isWhole) this.problem ??= "it did not arrive";
    this.attempt(() => fs.renameSync(toBuffer(this.temporary), toBuffer(this.path)));
  }

  discard(): void {
    try {
      this.close();
    } catch {
      // A write that failed late, of bytes that nobody wants.
    }
    try {
      fs.unlinkSync(toBuffer(this.temporary));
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
