import type { ByteString } from "../../../base/bytes.js";
import { gapBefore, overlaps, type Spans } from "./spans.js";

const MONTH = /^(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)$/;

/** The words `from .. to` of a row, which stand under one title. */
interface Cell {
  readonly column: number;
  from: number;
  to: number;
}

/**
 * For each column its first word, and then the number of words; or nothing if the row does not line up. It does when each
 * cell starts where its title starts or ends where that ends, and none reaches under another title. A value that has
 * overflowed its column and pushed the others along fails that test.
 */
export function lineUp(words: Spans, titles: Spans, textOf: (word: number) => ByteString): number[] | undefined {
  const cells = cellsUnder(words, titles);
  // Any first cell starts under its title, so that alone shows nothing.
  if (!cells?.some(({ column }) => column > 0)) return undefined;
  const row = new LinedRow(words, titles, textOf);
  // A tree indents its first column.
  if (!cells.every((cell) => cell.column === 0 || row.isFlushLeft(cell) || row.isFlushRight(cell))) return undefined;
  for (let at = 0; at <= cells.length; at++) if (!row.shareOut(cells[at - 1], cells[at])) return undefined;
  const count = words.starts.length;
  const last = titles.starts.length - 1;
  // With a word for each title, a wide gap within a cell more likely means that the table is only roughly laid out.
  if (count === last + 1 && cells.some((cell) => row.hasWideGap(cell))) return undefined;
  const firsts: number[] = [];
  for (const { column, from } of cells) while (firsts.length <= column) firsts.push(from);
  while (firsts.length <= last + 1) firsts.push(count);
  return firsts;
}

/** Whether the cells are other than the words in their order, with the last taking the rest, in the first `needed` columns. */
export function differsFromWords(firsts: readonly number[], needed: number = firsts.length): boolean {
  const count = firsts[firsts.length - 1];
  return firsts.slice(0, -1).some((first, column) => column <= needed && first !== Math.min(column, count));
}

/** Values seldom hold two spaces in a row, so of two ways to cut a row the one with fewer of those is the likelier. */
export function wideGapsWithin(words: Spans, firsts: readonly number[]): number {
  return words.starts.filter((_, word) => !firsts.includes(word) && gapBefore(words, word) > 1).length;
}

/** The words that touch a title, gathered by title. Nothing if one touches two. */
function cellsUnder(words: Spans, titles: Spans): Cell[] | undefined {
  const cells: Cell[] = [];
  const last = titles.starts.length - 1;
  for (let word = 0, column = 0; word < words.starts.length; word++) {
    while (column < last && titles.ends[column] <= words.starts[word]) column++;
    if (!overlaps(words, word, titles, column)) continue;
    if (column < last && overlaps(words, word, titles, column + 1)) return undefined;
    const cell = cells.at(-1);
    if (cell?.column === column) cell.to = word + 1;
    else cells.push({ column, from: word, to: word + 1 });
  }
  return cells;
}

class LinedRow {
  constructor(
    private readonly words: Spans,
    private readonly titles: Spans,
    private readonly textOf: (word: number) => ByteString,
  ) {}

  isFlushLeft({ column, from }: Cell): boolean {
    return this.words.starts[from] === this.titles.starts[column];
  }

  isFlushRight({ column, to }: Cell): boolean {
    return this.words.ends[to - 1] === this.titles.ends[column];
  }

  hasWideGap({ from, to }: Cell): boolean {
    for (let word = from + 1; word < to; word++) if (this.isWideGap(word)) return true;
    return false;
  }

  /** Gives the words between two cells to one or the other, and says whether there was one clear way to. */
  shareOut(left: Cell | undefined, right: Cell | undefined): boolean {
    const from = left?.to ?? 0;
    const to = right?.from ?? this.words.starts.length;
    if (from === to) return true;
    const cuts: number[] = [];
    for (let cut = from; cut <= to; cut++)
      if ((cut === from || this.mayEndAt(left, cut)) && (cut === to || this.mayStartAt(right, cut))) cuts.push(cut);
    const cut = cuts.length === 1 ? cuts[0] : this.likeliest(cuts, left);
    if (cut === undefined) return false;
    if (left) left.to = cut;
    if (right) right.from = cut;
    return true;
  }

  private mayEndAt(cell: Cell | undefined, to: number): boolean {
    if (!cell || !(this.isFlushLeft(cell) || (cell.column === 0 && !this.isFlushRight(cell)))) return false;
    return (
      cell.column === this.titles.starts.length - 1 || this.words.ends[to - 1] < this.titles.starts[cell.column + 1]
    );
  }

  private mayStartAt(cell: Cell | undefined, from: number): boolean {
    if (!cell) return false;
    return (
      cell.column === 0 || (this.isFlushRight(cell) && this.words.starts[from] > this.titles.ends[cell.column - 1])
    );
  }

  /** Cells part at a wide gap. With none, a number that is flush right is whole, like the PID before a date in ps. */
  private likeliest(cuts: readonly number[], left: Cell | undefined): number | undefined {
    const wide = cuts.filter((cut) => this.isWideGap(cut));
    if (wide.length === 0) {
      const isWhole = left && cuts[0] === left.to && this.isFlushRight(left) && /^\d+$/.test(this.textOf(left.to - 1));
      return isWhole ? left.to : undefined;
    }
    const widest = Math.max(...wide.map((cut) => gapBefore(this.words, cut)));
    const best = wide.filter((cut) => gapBefore(this.words, cut) === widest);
    return best.length === 1 ? best[0] : undefined;
  }

  /** The two spaces in `Dec  4` are none. */
  private isWideGap(word: number): boolean {
    const gap = gapBefore(this.words, word);
    return gap > 2 || (gap === 2 && !(/^\d$/.test(this.textOf(word)) && MONTH.test(this.textOf(word - 1))));
  }
}
