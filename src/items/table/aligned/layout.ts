import { isAscii } from "node:buffer";
import { type ByteList, entryAt } from "../../../base/byte-list.js";
import { toBuffer } from "../../../base/bytes.js";
import { wordsJoinedBy } from "../header.js";
import { type Row, rowAt, type Table } from "../table.js";
import { differsFromWords, lineUp, wideGapsWithin } from "./cells.js";
import { gapBefore, MEASURES, overlaps, phrasesOf, type Spans, wordsOf } from "./spans.js";
import { plainTitling, spansOfTitles, type Titling, textsOfTitles, titlingsFor, type Words } from "./titles.js";

const TAB = 9;
const TWO_WAYS = "can be cut into columns in two ways";

/** On a row whose words do not simply stand one under each title. */
export interface Verdict {
  /** The row alone, with a field for each column. Without this, its words are taken in order. */
  readonly cells?: Table;
  /** Why that may be wrong. */
  readonly problem?: string;
  /** It is too likely wrong for the row to be used. */
  readonly isBad?: boolean;
}

const AS_WORDS: Verdict = {};

/**
 * The columns of a table of words, as its header and its first row show them. Each later row is judged by itself, so
 * nothing is held back, and it does not matter how the rows arrive.
 */
export class Layout {
  /** The header, with a field for each column. */
  readonly titles: Row;
  /** For each of the measures. */
  private readonly spans: readonly Spans[];
  private readonly width: number;
  private readonly isPadded: boolean;
  private readonly hasWideGapsOnly: boolean;
  /** For a header with tabs: the number of them after each word. */
  private readonly tabs: readonly number[] | undefined;
  /** Whether the first row lines up, and whether its words alone would then have been misread. */
  private readonly isAligned: boolean;
  private readonly needsPositions: boolean;
  private isAllAscii = false;

  constructor(header: Row, names: readonly string[], table: Table, position: number) {
    const gaps = header.text.trim().match(/[ \t\n]+/g) ?? [];
    this.tabs = header.text.includes("\t") ? gaps.map((gap) => gap.split("\t").length - 1) : undefined;
    this.isPadded = !this.tabs && /\S {2}.*\S|^ {2}/s.test(header.text);
    const headers = MEASURES.map((measure) => measured(header, measure));
    const rows = MEASURES.map((measure) => measured(rowAt(table, position), measure));
    const named = names.flatMap((name) => wordsJoinedBy(name, header));
    const found = this.isPadded && !hasTab(table, position) ? findTitling(headers, rows, named) : undefined;
    const titling = found?.titling ?? plainTitling(headers[0], rows[0], named, this.isPadded);
    this.titles = { ...header, fields: textsOfTitles(header.fields, titling) };
    this.spans = headers.map((words) => spansOfTitles(words, titling));
    this.width = this.titles.fields.length;
    this.hasWideGapsOnly = phrasesOf(this.spans[0]).length === this.width + 1;
    this.isAligned = found !== undefined;
    this.needsPositions = found !== undefined && differsFromWords(found.cells);
  }

  /** Before the rows of each table. */
  begin({ records: { bytes, starts, ends, count } }: Table): void {
    this.isAllAscii = this.isPadded && isAscii(bytes.subarray(starts[0], ends[count - 1]));
  }

  /** The quick test, which most rows pass: with each word under its own title, both ways of reading agree. */
  readsAsWords(table: Table, position: number): boolean {
    const { records, fields, firsts } = table;
    const first = firsts[position];
    const count = firsts[position + 1] - first;
    if (!this.isPadded) return this.tabs ? count === this.width : count >= this.width;
    if (!this.isAllAscii && !isAsciiRow(table, position)) return false;
    const { starts, ends } = this.spans[0];
    const origin = records.starts[position];
    for (let word = Math.min(count, this.width) - 1; word >= 0; word--)
      if (fields.starts[first + word] - origin >= ends[word] || fields.ends[first + word] - origin <= starts[word])
        return !this.needsPositions && count >= this.width && this.isOnlyRagged(fields, first, count, origin);
    return true;
  }

  /** Spares `judge` the rows of a table whose values overflow, or that is only roughly laid out. */
  private isOnlyRagged(fields: ByteList, first: number, count: number, origin: number): boolean {
    const { width } = this;
    const { starts, ends } = this.spans[0];
    let isEarly = false;
    let wideGaps = 0;
    let touched = 0;
    for (let word = 0; word < count; word++) {
      const start = fields.starts[first + word] - origin;
      const end = fields.ends[first + word] - origin;
      isEarly ||= word < width && end <= starts[word];
      if (word > 0 && start + origin - fields.ends[first + word - 1] > 1) wideGaps++;
      while (touched < width && start < ends[touched] && end > starts[touched]) touched++;
    }
    // With no empty cell, and no word left of its title, no cell before the last can have two words.
    // The same holds for a row that has been pushed out of line.
    const mayBePushed = !isEarly && (count === width || !this.hasWideGapsOnly);
    if (mayBePushed && (touched === width || this.isOutOfLine(fields, first, count, origin))) return true;
    // Nor can one if wide gaps part all the words.
    return count === width && wideGaps === count - 1 && !(isEarly && this.isAligned);
  }

  /** A title has words under it, and none starts or ends with it. `lineUp` would refuse that, at several times the cost. */
  private isOutOfLine(fields: ByteList, first: number, count: number, origin: number): boolean {
    const { starts, ends } = this.spans[0];
    const last = first + count;
    for (let title = 1, from = first; title < this.width; title++) {
      const [start, end] = [origin + starts[title], origin + ends[title]];
      while (from < last && fields.ends[from] <= start) from++;
      let to = from;
      while (to < last && fields.starts[to] < end) to++;
      if (to > from && fields.starts[from] !== start && fields.ends[to - 1] !== end) return true;
    }
    return false;
  }

  /** For the other rows. Only the first `needed` columns matter. */
  judge(table: Table, position: number, needed: number): Verdict {
    if (this.tabs) return this.judgeTabs(table, position, needed, this.tabs);
    if (hasTab(table, position)) return AS_WORDS;
    const rows = isAsciiRow(table, position)
      ? [wordsOf(table, position)]
      : MEASURES.map((measure) => wordsOf(table, position, measure));
    const [words] = rows;
    if (!this.isAligned && !hasPadding(words) && (!this.isPadded || words.starts.length <= this.width)) return AS_WORDS;
    const first = table.firsts[position];
    const textOf = (word: number): string => entryAt(table.fields, first + word);
    const readings = rows
      .map((row, at) => lineUp(row, this.spans[at], textOf))
      .filter((firsts) => firsts !== undefined);
    if (readings.length === 0) return this.isPadded ? this.judgeUnaligned(table, position, words, needed) : AS_WORDS;
    const [best, ...others] = likeliestOf(readings, words);
    const isDoubtful = !this.needsPositions && mayBeChance(best, this.spans[0]) && differsFromWords(best, needed);
    if (isDoubtful && !this.isAligned) return { problem: `${TWO_WAYS}; its words were taken in order` };
    const isClear = others.every((other) => other.every((word, column) => column > needed || word === best[column]));
    const problem = isDoubtful || !isClear ? `${TWO_WAYS}; it was read by position` : undefined;
    return { cells: cellsOf(table, position, best), problem };
  }

  private judgeUnaligned(table: Table, position: number, words: Spans, needed: number): Verdict {
    const [titles] = this.spans;
    const { width } = this;
    const count = words.starts.length;
    // A program that prints rows as they come, such as `kubectl get -w`, keeps the wide gaps but not the widths.
    if (count > width && this.hasWideGapsOnly) {
      const phrases = phrasesOf(words);
      if (phrases.length === width + 1) return { cells: cellsOf(table, position, phrases) };
    }
    let sure = 0;
    while (sure < Math.min(count, width) && overlaps(words, sure, titles, sure)) sure++;
    if (needed < sure || (needed === sure && !(gapBefore(words, sure) <= 1))) return AS_WORDS;
    // A long value pushes words to the right. One that stands left of its title belongs to an earlier column.
    const seemsAligned =
      this.isAligned ||
      (count > width &&
        (hasPadding(words) || words.starts.some((start) => start > 0 && titles.starts.includes(start))));
    const isEarly = seemsAligned && titles.starts.some((start, word) => words.ends[word] <= start);
    const problem = `does not line up under the titles on line ${this.titles.line}`;
    if (this.needsPositions)
      return { isBad: true, problem: `${problem}, whose columns can be told apart only by position` };
    return count < width || isEarly ? { problem: `${problem}, so its words were taken in order` } : AS_WORDS;
  }

  private judgeTabs({ fields, firsts }: Table, position: number, needed: number, tabs: readonly number[]): Verdict {
    let all = 0;
    let differs = false;
    for (let word = 0, entry = firsts[position]; entry + 1 < firsts[position + 1]; word++, entry++) {
      let count = 0;
      for (let at = fields.ends[entry]; at < fields.starts[entry + 1]; at++) count += Number(fields.bytes[at] === TAB);
      differs ||= word < Math.min(needed, tabs.length) && count !== tabs[word];
      all += count;
    }
    if (!differs || all !== tabs.reduce((sum, count) => sum + count, 0)) return AS_WORDS;
    return { problem: "has tabs between its columns, but was split at every blank; use --tsv" };
  }
}

/** A line of dashes under the titles, as dpkg prints. */
export function isRule({ records }: Table, position: number): boolean {
  const text = entryAt(records, position);
  return /^(?:[-=+|: \t]|\xe2[\x94\x95].)+$/s.test(text) && /[-=]{3}|\xe2/.test(text);
}

function findTitling(
  headers: readonly Words[],
  rows: readonly Words[],
  named: readonly number[],
): { titling: Titling; cells: number[] } | undefined {
  const found = rows.flatMap((row, at) =>
    titlingsFor(headers[at], row, named).flatMap((titling) => {
      const titles = spansOfTitles(headers[at], titling);
      const cells = lineUp(row, titles, (word) => row.texts[word]);
      return cells && !mayBeChance(cells, titles) ? { titling, cells } : [];
    }),
  );
  const [best] = likeliestOf(
    found.map(({ cells }) => cells),
    rows[0],
  );
  return found.find(({ cells }) => cells === best);
}

function likeliestOf(readings: readonly number[][], words: Spans): readonly number[][] {
  if (readings.length < 2) return readings;
  const fewest = Math.min(...readings.map((firsts) => wideGapsWithin(words, firsts)));
  return readings.filter((firsts) => wideGapsWithin(words, firsts) === fewest);
}

/** Where single spaces part the columns, a row with a word for each can line up in another way by chance. */
function mayBeChance(firsts: readonly number[], titles: Spans): boolean {
  const width = titles.starts.length;
  return firsts[width] === width && differsFromWords(firsts) && phrasesOf(titles).length <= width;
}

function measured({ text, fields }: Row, measure: (text: Buffer) => number): Words {
  const starts: number[] = [];
  const ends: number[] = [];
  let offset = 0;
  for (const word of fields) {
    const at = text.indexOf(word, offset);
    starts.push((ends.at(-1) ?? 0) + at - offset);
    ends.push(starts[starts.length - 1] + measure(toBuffer(word)));
    offset = at + word.length;
  }
  return { starts, ends, texts: fields };
}

function hasPadding(words: Spans): boolean {
  return words.starts.some((start, word) => start - (word > 0 ? words.ends[word - 1] : 0) > 1);
}

function hasTab({ records: { bytes, starts, ends } }: Table, position: number): boolean {
  for (let at = starts[position]; at < ends[position]; at++) if (bytes[at] === TAB) return true;
  return false;
}

function isAsciiRow({ records: { bytes, starts, ends } }: Table, position: number): boolean {
  for (let at = starts[position]; at < ends[position]; at++) if (bytes[at] > 127) return false;
  return true;
}

/** An empty cell lies where the next word starts, so that the rest of the record can start from it. */
function cellsOf(table: Table, position: number, firstWords: readonly number[]): Table {
  const { records, fields } = table;
  const first = table.firsts[position];
  const last = table.firsts[position + 1];
  const count = firstWords.length - 1;
  const starts = new Int32Array(count);
  const ends = new Int32Array(count);
  for (let column = 0; column < count; column++) {
    const from = first + firstWords[column];
    const to = first + firstWords[column + 1];
    starts[column] = from < last ? fields.starts[from] : fields.ends[last - 1];
    ends[column] = to > from ? fields.ends[to - 1] : starts[column];
  }
  return {
    records: {
      bytes: records.bytes,
      starts: Int32Array.of(records.starts[position]),
      ends: Int32Array.of(records.ends[position]),
      count: 1,
    },
    fields: { bytes: fields.bytes, starts, ends, count },
    firsts: Int32Array.of(0, count),
    hasQuotes: false,
    lineOf: () => table.lineOf(position),
  };
}
