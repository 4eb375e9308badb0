import { show } from "../../argv/visible.js";
import { type ByteList, copyByteList } from "../../base/byte-list.js";
import { FnshError } from "../../base/errors.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import { RecordBuilder } from "../record-builder.js";
import { JsonParser } from "./parser.js";
import { Picker } from "./picker.js";

/** One item for each line of JSON. `lines` must leave no line out. At a fault, the items before it come first. */
export async function* readJsonLines(
  lines: Blocks,
  names: readonly string[],
  found: boolean[] = [],
): AsyncGenerator<ItemBlock> {
  const reader = new LineReader(names, found);
  for await (const block of lines) {
    const items = withRoomAfter(block.items);
    try {
      reader.read(items, block.firstIndex);
    } finally {
      yield* reader.builder.take(items.bytes);
    }
  }
}

class LineReader {
  readonly builder = new RecordBuilder();
  private readonly parser = new JsonParser(Number.POSITIVE_INFINITY);
  private readonly picker: Picker;
  private readonly text = { start: 0, end: 0 };
  private line = 0;

  constructor(names: readonly string[], found: boolean[]) {
    this.picker = new Picker(names, found, this.builder, () => `line ${this.line}`);
  }

  read({ bytes, starts, ends, count }: ByteList, firstLine: number): void {
    const { parser, text } = this;
    for (let position = 0; position < count; position++) {
      const lineEnd = ends[position];
      const following = bytes[lineEnd];
      bytes[lineEnd] = 0;
      const start = parser.skipSpace(bytes, starts[position]);
      const end = start === lineEnd ? start : parser.parse(bytes, start);
      const isValid = end >= 0 && parser.skipSpace(bytes, end) === lineEnd;
      bytes[lineEnd] = following;
      if (start === lineEnd) continue;
      this.line = firstLine + position;
      text.start = starts[position];
      text.end = lineEnd;
      if (!isValid)
        throw new FnshError(
          `line ${this.line} is not valid JSON: ${show(bytes.toString("latin1", text.start, lineEnd))}`,
        );
      this.picker.pick(parser, bytes, start, end, text);
      this.builder.endItem(text.start, lineEnd);
    }
  }
}

/** The parser needs a byte after each line, and the last of some arguments has none. */
function withRoomAfter(list: ByteList): ByteList {
  if (list.ends[list.count - 1] < list.bytes.length) return list;
  const copy = copyByteList(list);
  return { ...copy, bytes: Buffer.concat([copy.bytes, Buffer.of(0)]) };
}
