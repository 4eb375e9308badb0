import { type ByteString, toBuffer } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";

/** Puts a NUL in place of each delimiter, and drops the newline that ends the last line of a file. */
export async function* delimiterAsNul(chunks: AsyncIterable<Buffer>, delimiter: ByteString): AsyncGenerator<Buffer> {
  let held: ByteString = "";
  for await (const chunk of chunks) {
    const nul = delimiter.includes("\0") ? -1 : chunk.indexOf(0);
    const text = (held + chunk.toString("latin1", 0, nul < 0 ? chunk.length : nul)).replaceAll(delimiter, "\0");
    // The end may yet become a delimiter, or be the last newline.
    const cut = Math.max(text.lastIndexOf("\0") + 1, text.length - Math.max(delimiter.length - 1, "\r\n".length));
    held = text.slice(cut);
    if (cut > 0) yield toBuffer(text.slice(0, cut));
    if (nul >= 0) throw new FnshError("the input holds a NUL byte; for NUL-ended items, use -0 alone");
  }
  yield toBuffer(held.replace(/\r?\n$/, ""));
}
