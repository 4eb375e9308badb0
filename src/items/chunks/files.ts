import { openSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { describeError, FnshError, UsageError } from "../../base/errors.js";
import { MAX_ITEM_BYTES } from "../../base/limits.js";
import { decodeText } from "../encoding/decode.js";
import { type ReadOptions, readChunks } from "./read.js";

/** The chunks of a file that the user named, or of stdin for "-". */
export function readFileChunks(file: ByteString, options: Omit<ReadOptions, "name">): AsyncIterable<Buffer> {
  if (file === "-") return readChunks(0, options);
  try {
    return readChunks(openSync(toBuffer(file), "r"), { ...options, name: show(file) });
  } catch (error) {
    throw new UsageError(`cannot read ${show(file)}: ${describeError(error)}`);
  }
}

/** All of a text file, without its byte-order mark and as UTF-8 if it was UTF-16. */
export async function readWholeText(file: ByteString): Promise<ByteString> {
  let text = "";
  for await (const chunk of decodeText(readFileChunks(file, { blocking: true }))) {
    text += chunk.toString("latin1");
    if (text.length > MAX_ITEM_BYTES) throw new FnshError("the text is longer than the limit of 64 MiB");
  }
  return text;
}
