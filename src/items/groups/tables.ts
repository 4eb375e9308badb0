import { type ByteString, toBuffer } from "../../base/bytes.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import { blockAt } from "./bytes.js";

const CR = 13;

/** Gathers CSV records into items of about `size` bytes, each after the header if there is one. Line ends keep their kind. */
export async function* packRecords(
  blocks: Blocks,
  size: number,
  header: () => ByteString | undefined,
): AsyncGenerator<ItemBlock> {
  const held = new GrowingBuffer();
  let given = 0;
  function* take(): Generator<ItemBlock> {
    if (held.length > 0) yield blockAt(held.bytes, [0, held.length], ++given);
    held.length = 0;
  }
  try {
    for await (const { items } of blocks) {
      const { bytes, starts, ends } = items;
      for (let position = 0; position < items.count; position++) {
        const lineEnd = bytes[ends[position]] === CR ? CRLF : LF;
        if (held.length + ends[position] - starts[position] + lineEnd.length > size) yield* take();
        const first = held.length === 0 ? header() : undefined;
        if (first !== undefined) held.append(toBuffer(first + lineEnd), 0, first.length + lineEnd.length);
        held.append(bytes, starts[position], ends[position]);
        held.append(lineEnd, 0, lineEnd.length);
      }
    }
  } catch (error) {
    yield* take();
    throw error;
  }
  yield* take();
}

const CRLF = Buffer.from("\r\n");
const LF = Buffer.from("\n");

/** Starts each block of lines with the first line of all. */
export async function* repeatFirstLine(blocks: Blocks, terminator: number): AsyncGenerator<ItemBlock> {
  let header: Buffer | undefined;
  let given = 0;
  for await (const { items } of blocks) {
    for (let position = 0; position < items.count; position++) {
      let lines = items.bytes.subarray(items.starts[position], items.ends[position]);
      if (!header) {
        header = Buffer.from(lines.subarray(0, lines.indexOf(terminator) + 1 || lines.length));
        lines = lines.subarray(header.length);
      }
      if (lines.length > 0) yield blockAt(Buffer.concat([header, lines]), [0, header.length + lines.length], ++given);
    }
  }
}
