import { show } from "../../argv/visible.js";
import { type ByteList, copyByteList } from "../../base/byte-list.js";
import { type ByteString, viewOf } from "../../base/bytes.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import { type OnRecord, refuseRecord } from "../bad-records.js";
import { RecordBuilder } from "../record-builder.js";
import { JsonParser } from "./parser.js";
import { Picker, type Picking } from "./picker.js";
import { Shape } from "./shape.js";

/** One item for each line of JSON. `lines` must leave no line out. At a fault, the items before it come first. */
export async function* readJsonLines(lines: Blocks, picking: Picking): AsyncGenerator<ItemBlock> {
  const reader = new LineReader(picking);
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
  private readonly parser = new JsonParser();
  private readonly shape = new Shape();
  private readonly picker: Picker;
  private readonly onBad: OnRecord;

  constructor(picking: Picking) {
    this.picker = new Picker(picking, this.builder);
    this.onBad = picking.onBad ?? refuseRecord;
  }

  read({ bytes, starts, ends, count }: ByteList, firstLine: number): void {
    const { parser, shape } = this;
    const view = viewOf(bytes);
    for (let position = 0; position < count; position++) {
      const lineEnd = ends[position];
      const following = bytes[lineEnd];
      bytes[lineEnd] = 0;
      const start = parser.skipSpace(bytes, starts[position]);
      const isValid =
        start < lineEnd && (shape.matches(parser, bytes, view, start, lineEnd) || this.parse(bytes, start, lineEnd));
      bytes[lineEnd] = following;
      if (start === lineEnd) continue;
      if (!isValid) {
        this.onBad(firstLine + position, describeInvalid(bytes.toString("latin1", starts[position], lineEnd)));
        continue;
      }
      this.picker.pickInLine(parser, bytes, start, starts[position], lineEnd);
      this.picker.endItem(starts[position], lineEnd, firstLine + position);
    }
  }

  private parse(bytes: Buffer, start: number, lineEnd: number): boolean {
    const { parser } = this;
    const end = parser.parse(bytes, start);
    if (end < 0 || parser.skipSpace(bytes, end) !== lineEnd) return false;
    this.shape.learn(parser, bytes, start, lineEnd);
    return true;
  }
}

function describeInvalid(text: ByteString): string {
  const mayGoOn = /^\s*[[{]/.test(text) && /[[{,]\s*$/.test(text);
  return `is not valid JSON: ${show(text)}${mayGoOn ? "; for JSON that is laid out over several lines, use --json" : ""}`;
}

/** The parser needs a byte after each line, and the last of some arguments has none. */
function withRoomAfter(list: ByteList): ByteList {
  if (list.ends[list.count - 1] < list.bytes.length) return list;
  const copy = copyByteList(list);
  return { ...copy, bytes: Buffer.concat([copy.bytes, Buffer.of(0)]) };
}
