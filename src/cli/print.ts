import { type ByteString, toBuffer } from "../base/bytes.js";
import { writeAll } from "../items/output.js";

/** Prints each entry on stdout, with the terminator after it. */
export function printEntries(entries: readonly ByteString[], terminator = "\n"): Promise<void> {
  return writeAll(1, toBuffer(entries.length === 0 ? "" : entries.join(terminator) + terminator));
}

export function printNote(note: string): Promise<void> {
  return writeAll(2, Buffer.from(`fnsh: ${note}\n`));
}
