import { closeSync, fstatSync, openSync, readSync, writeSync } from "node:fs";
import { type ByteString, toBuffer, toText } from "../base/bytes.js";
import { describeError, FnshError, UsageError } from "../base/errors.js";

/** A log with one JSON object on each line. It is private when new, since commands and items can hold secrets. */
export class JsonLinesLog {
  private readonly descriptor: number;
  private separator = "";

  constructor(private readonly file: ByteString) {
    try {
      this.descriptor = openSync(toBuffer(file), "a+", 0o600);
      const { size } = fstatSync(this.descriptor);
      const last = Buffer.alloc(1);
      // A line that a crash tore must not swallow the next one.
      if (size > 0 && readSync(this.descriptor, last, 0, 1, size - 1) === 1 && last[0] !== 0x0a) this.separator = "\n";
    } catch (error) {
      throw new UsageError(`cannot open the log "${toText(file)}": ${describeError(error)}`);
    }
  }

  append(records: readonly object[]): void {
    this.appendLines(records.map((record) => `${JSON.stringify(record)}\n`).join(""));
  }

  close(): void {
    closeSync(this.descriptor);
  }

  /** In one write, so that runs which share the log do not mix their lines. */
  appendLines(lines: string): void {
    const bytes = Buffer.from(this.separator + lines);
    this.separator = "";
    try {
      for (let done = 0; done < bytes.length; ) done += writeSync(this.descriptor, bytes, done);
    } catch (error) {
      throw new FnshError(`cannot write the log "${toText(this.file)}": ${describeError(error)}`);
    }
  }
}
