import { closeSync, fsyncSync, openSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { type ByteString, toBuffer } from "../base/bytes.js";

/** Writes a file so that a reader, or a crash, finds all of the old content or all of the new. */
export function replaceFile(path: ByteString, content: string | Buffer, mode: number): void {
  const draft = toBuffer(`${path}.${process.pid}-${Date.now()}.new`);
  const descriptor = openSync(draft, "wx", mode);
  try {
    writeFileSync(descriptor, content);
    fsyncSync(descriptor);
    renameSync(draft, toBuffer(path));
  } finally {
    closeSync(descriptor);
    rmSync(draft, { force: true });
  }
}
