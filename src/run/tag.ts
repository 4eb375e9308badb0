import { spellOut } from "../argv/visible.js";
import { entryAt } from "../base/byte-list.js";
import { type ByteString, fromText, toBuffer } from "../base/bytes.js";
import { type Item, indexAt } from "../base/item-block.js";
import type { Outcomes } from "../base/outcomes.js";
import { isPrinted, type RunEvent, STDERR, STDOUT, type Stream } from "./events.js";

type Tagged = Pick<Item, "text" | "index">;

/**
 * Puts the item, or its number, and a tab before each line of its output and of its value. `terminator` follows values,
 * but not output. Whatever would end the line is spelled out in the tag.
 */
export async function* tagEvents(
  events: AsyncIterable<RunEvent>,
  terminator: ByteString | undefined,
  areNumbered: boolean,
  coloured: readonly Stream[] = [],
): AsyncGenerator<RunEvent> {
  const tagOf = ({ text, index }: Tagged, stream: Stream, separators = /[\n\0]/g): ByteString => {
    const plain = areNumbered ? String(index) : text;
    return coloured.includes(stream) ? inColour(plain, index) : plain.replace(separators, spellOut);
  };
  // Values that end in NUL may hold newlines, and so may their tags.
  const tagOfValue = (item: Tagged): ByteString => tagOf(item, STDOUT, terminator === "\0" ? /\0/g : undefined);
  // For each stream, the item whose last line is still open.
  const open = new Map<Stream, number>();
  function* closeLines(except?: number): Generator<RunEvent> {
    for (const stream of [STDOUT, STDERR] as const) {
      if (open.has(stream) && open.get(stream) !== except && open.delete(stream))
        yield { stream, bytes: Buffer.from("\n") };
    }
  }
  for await (const event of events) {
    if (!isPrinted(event)) {
      yield* closeLines();
      yield event.values ? tagValues(event, terminator, tagOfValue) : event;
    } else if (!event.item) {
      yield event;
    } else {
      const { stream, item } = event;
      const tag = tagOf(item, stream);
      yield* closeLines(item.index);
      // In pieces, since a long item before many short lines is far larger than they are.
      const pieceBytes = Math.max(1, Math.floor(2 ** 22 / (tag.length + 1)));
      for (let at = 0; at < event.bytes.length; at += pieceBytes) {
        const text = event.bytes.toString("latin1", at, at + pieceBytes);
        yield { stream, bytes: toBuffer((open.has(stream) ? "" : `${tag}\t`) + tagLaterLines(text, tag)) };
        if (text.endsWith("\n")) open.delete(stream);
        else open.set(stream, item.index);
      }
    }
  }
  yield* closeLines();
}

/** Red is left out, since it would read as a failure. */
const COLOURS = [36, 33, 35, 32, 34, 96, 93, 95, 92, 94];

function inColour(tag: ByteString, index: number): ByteString {
  return `\x1b[${COLOURS[(index - 1) % COLOURS.length]}m${fromText(spellOut(tag))}\x1b[39m`;
}

function tagLaterLines(text: ByteString, tag: ByteString): ByteString {
  return text.replace(/\n(?!$)/g, () => `\n${tag}\t`);
}

function tagValues(
  outcomes: Outcomes,
  terminator: ByteString | undefined,
  tagOf: (item: Tagged) => ByteString,
): Outcomes {
  const { block, from, to, statuses, values } = outcomes;
  const [starts, ends] = [new Int32Array(to), new Int32Array(to)];
  let text = "";
  for (let position = from; values && position < to; position++) {
    const tag = tagOf({ text: entryAt(block.items, position), index: indexAt(block, position) });
    const value = entryAt(values, position);
    starts[position] = text.length;
    // An empty value is still a line, unless its item failed. Empty output is none.
    if (value !== "" || (terminator !== undefined && statuses[position] === 0))
      text += `${tag}\t${terminator === "\0" ? value : tagLaterLines(value, tag)}`;
    if (terminator === undefined && value !== "" && !value.endsWith("\n")) text += "\n";
    ends[position] = text.length;
    text += terminator ?? "";
  }
  return { ...outcomes, values: { bytes: toBuffer(text), starts, ends, count: to } };
}
