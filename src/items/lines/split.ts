import { FnshError } from "../../base/errors.js";
import type { ItemBlock } from "../../base/item-block.js";
import { BadRecord } from "../bad-records.js";
import { decodeText } from "../encoding/decode.js";
import type { Cursor, SkipOptions } from "./rules.js";
import { MAX_PIECE_BYTES } from "./scan.js";
import { LineSplitter } from "./splitter.js";

const HOLDS_NUL = "holds a NUL byte; for NUL-ended items, use -0";

export interface SplitOptions extends SkipOptions {
  /** The byte that ends an item: a newline, or NUL for items that are taken exactly. */
  readonly terminator: 10 | 0;
  /** Keep byte-order marks and carriage returns, and do not convert UTF-16. */
  readonly raw?: boolean;
  /** The bytes have been through `decodeText`. */
  readonly isDecoded?: boolean;
  /** For lines that are records: one with a NUL ends the input as a bad record, or is kept for a later stage to skip. */
  readonly nuls?: "refused" | "kept";
  readonly onCursor?: (cursor: Cursor) => void;
}

/**
 * Cuts bytes into items, each given out as soon as it is whole. No block is empty, and its memory is reused for the
 * next. At a fault in the input, the items before it come first.
 */
export async function* splitItems(chunks: AsyncIterable<Buffer>, options: SplitOptions): AsyncGenerator<ItemBlock> {
  const isLines = options.terminator !== 0;
  const isText = isLines && !options.raw;
  const splitter = new LineSplitter(options.terminator, isText, options);
  options.onCursor?.(splitter);
  for await (const chunk of isText && !options.isDecoded ? decodeText(chunks) : chunks) {
    const nul = isLines && options.nuls !== "kept" ? chunk.indexOf(0) : -1;
    const end = nul < 0 ? chunk.length : nul;
    for (let from = 0; from < end; from += MAX_PIECE_BYTES) {
      const block = splitter.push(chunk.subarray(from, Math.min(from + MAX_PIECE_BYTES, end)));
      if (block) yield block;
    }
    if (nul < 0) continue;
    const { lineNumber } = splitter;
    throw options.nuls ? new BadRecord(lineNumber, HOLDS_NUL) : new FnshError(`line ${lineNumber} ${HOLDS_NUL}`);
  }
  const last = splitter.end();
  if (last) yield last;
}
