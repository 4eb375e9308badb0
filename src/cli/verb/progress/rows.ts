import { spellOut } from "../../../argv/visible.js";
import { type ByteString, fromText } from "../../../base/bytes.js";
import { widthOf } from "../../../base/width.js";
import type { RunningItem } from "../../../run/events.js";
import type { RowStyle } from "./row-style.js";
import { formatTime } from "./text.js";

const GAP = "  ";
const TIME_WIDTH = "59m59s".length;
/** The most of a row that each may take, where there is something to its right. */
const HOST_SHARE = 0.25;
const ITEM_SHARE = 0.5;
const MIN_COLUMN = 4;
/** A row waits this long for the next item, before those below it move up. */
const VACANT_SECONDS = 1;
/** An item may be a whole block of input. */
const END_BYTES = 500;

interface Row {
  readonly index: number;
  readonly seenAt: number;
  /** None while the row is vacant. */
  readonly cells?: Cells;
}

type Cells = Readonly<Record<"time" | "host" | "item" | "output", string>>;

/** The lines for running items. An item keeps its row, and columns only grow, so that the eye can rest. */
export class Rows {
  private rows: Row[] = [];
  private readonly widest = { host: 0, item: 0, output: 0 };

  linesFor(running: readonly RunningItem[], seconds: number, height: number, style: RowStyle): string[] {
    if (height < 1) return [];
    const room = running.length > height ? height - 1 : height;
    this.seat(running, seconds, room, style);
    for (const { cells } of this.rows) {
      for (const column of ["host", "item", "output"] as const)
        this.widest[column] = Math.max(this.widest[column], widthOf(cells?.[column] ?? ""));
    }
    const lines = this.rows.map(({ cells }) => (cells ? this.lineOf(cells, style) : ""));
    const rest = room > 0 ? `and ${running.length - room} more` : `${running.length} running`;
    if (running.length > room) lines.push(style.dim(style.cut(" ".repeat(TIME_WIDTH) + GAP + rest)));
    return lines;
  }

  /** Rows that are free go to the items that have run longest. */
  private seat(running: readonly RunningItem[], seconds: number, room: number, style: RowStyle): void {
    const rowOf = (one: RunningItem): Row => ({ index: one.item.index, seenAt: seconds, cells: cellsOf(one, style) });
    const byIndex = new Map(running.map((one) => [one.item.index, one]));
    const kept = this.rows.slice(0, room);
    const waiting = running
      .filter(({ item }) => !kept.some(({ index }) => index === item.index))
      .sort((one, other) => other.seconds - one.seconds);
    this.rows = kept.flatMap(({ index, seenAt }) => {
      const one = byIndex.get(index) ?? waiting.shift();
      if (one) return rowOf(one);
      return seconds - seenAt < VACANT_SECONDS ? { index, seenAt } : [];
    });
    this.rows.push(...waiting.slice(0, room - this.rows.length).map(rowOf));
  }

  private lineOf({ time, host, item, output }: Cells, style: RowStyle): string {
    const { widest } = this;
    const column = (text: string, width: number): string => {
      const fitted = style.fit(text, width);
      return fitted + " ".repeat(Math.max(0, width - widthOf(fitted))) + GAP;
    };
    const share = (part: number, width: number): number => Math.max(MIN_COLUMN, Math.floor(part * width));
    let start = time.padStart(TIME_WIDTH) + GAP;
    if (widest.host > 0) start += column(host, Math.min(widest.host, share(HOST_SHARE, style.width - start.length)));
    const left = style.width - widthOf(start);
    const name = column(item, Math.min(widest.item, share(widest.output > 0 ? ITEM_SHARE : 1, left)));
    const rest = left - widthOf(name);
    if (left < MIN_COLUMN) return style.cut(start.trimEnd());
    const end = output && rest >= MIN_COLUMN ? name + style.dim(style.cut(output, rest)) : name.trimEnd();
    return style.dim(start) + end;
  }
}

function cellsOf({ item: { text }, seconds, host = "", lastOutput }: RunningItem, { isUnicode }: RowStyle): Cells {
  const ends = text.length > 2 * END_BYTES ? text.slice(0, END_BYTES) + text.slice(-END_BYTES) : text;
  const visible = (bytes: ByteString): string => (isUnicode ? spellOut(bytes) : bytes.replace(/[^ -~]/g, spellOut));
  return {
    time: formatTime(Math.floor(seconds)),
    host: visible(fromText(host)),
    item: visible(ends),
    output: visible(lastLineOf(lastOutput)),
  };
}

/** The last that is not blank, without a part of a character at either end. A meter ends its lines with a return. */
function lastLineOf(output: ByteString): ByteString {
  const whole = output.replace(
    /^[\x80-\xbf]{1,3}|(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/g,
    "",
  );
  const lines = whole.replaceAll("\t", " ").split(/[\r\n]/);
  return (lines.reverse().find((line) => /[^ ]/.test(line)) ?? "").replace(/^ +| +$/g, "");
}
