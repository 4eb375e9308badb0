import { isUtf8 } from "node:buffer";
import { widthOf } from "../../../base/width.js";
import type { Table } from "../table.js";

/** Where the words or titles of one line stand, in columns of the screen. */
export interface Spans {
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

export type Measure = (text: Buffer) => number;

const decoded = (text: Buffer): string => text.toString(isUtf8(text) ? "utf8" : "latin1");

/** Programs pad to the width on the screen (lsblk), to a number of characters (docker) or to a number of bytes (printf). */
export const MEASURES: readonly Measure[] = [
  (text) => widthOf(decoded(text)),
  (text) => [...decoded(text)].length,
  (text) => text.length,
];

/** With no measure, a byte is a column. */
export function wordsOf({ records, fields, firsts }: Table, position: number, measure?: Measure): Spans {
  const starts: number[] = [];
  const ends: number[] = [];
  let shift = records.starts[position];
  for (let entry = firsts[position]; entry < firsts[position + 1]; entry++) {
    const start = fields.starts[entry];
    const end = fields.ends[entry];
    starts.push(start - shift);
    if (measure) shift += end - start - measure(fields.bytes.subarray(start, end));
    ends.push(end - shift);
  }
  return { starts, ends };
}

export function gapBefore({ starts, ends }: Spans, word: number): number {
  return starts[word] - ends[word - 1];
}

/** The first word of each run that single spaces join, and then the number of words. */
export function phrasesOf(words: Spans): number[] {
  const firsts = [...words.starts.keys()].filter((word) => word === 0 || gapBefore(words, word) > 1);
  return [...firsts, words.starts.length];
}

/** One span for each group of words. `firsts` has the first word of each, and then the number of words. */
export function joined({ starts, ends }: Spans, firsts: readonly number[]): Spans {
  return {
    starts: firsts.slice(0, -1).map((word) => starts[word]),
    ends: firsts.slice(1).map((word) => ends[word - 1]),
  };
}

export function overlaps(words: Spans, word: number, titles: Spans, title: number): boolean {
  return words.starts[word] < titles.ends[title] && words.ends[word] > titles.starts[title];
}
