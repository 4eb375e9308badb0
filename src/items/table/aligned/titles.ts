import type { ByteString } from "../../../base/bytes.js";
import { gapBefore, joined, overlaps, phrasesOf, type Spans } from "./spans.js";

/** A line's words, and where they stand. */
export interface Words extends Spans {
  readonly texts: readonly ByteString[];
}

/** How the words of a header make its titles. */
export interface Titling {
  /** The first word of each title, and then the number of words. */
  readonly firsts: readonly number[];
  /** There is a column before the first title, as `Mem:` is in the output of free. */
  readonly hasLabel?: boolean;
}

export function spansOfTitles(header: Spans, { firsts, hasLabel }: Titling): Spans {
  const { starts, ends } = joined(header, firsts);
  if (hasLabel) return { starts: [0, ...starts], ends: [1, ...ends] };
  // The first column also has the room of a `#` that is no title.
  return { starts: firsts[0] > 0 ? [header.starts[0], ...starts.slice(1)] : starts, ends };
}

export function textsOfTitles(texts: readonly ByteString[], { firsts, hasLabel }: Titling): ByteString[] {
  const titles = firsts.slice(1).map((to, title) => texts.slice(firsts[title], to).join(" "));
  return hasLabel ? ["", ...titles] : titles;
}

/**
 * The titlings to try on a first row, the likeliest first. Each holds only if the row then lines up. `named` are the
 * words that one of the lambda's names joins to the word before.
 */
export function titlingsFor(header: Words, row: Words, named: readonly number[]): Titling[] {
  const isJoined = (word: number): boolean => isInPhrase(header, row, word) || isSpilledOver(header, row, word);
  const spaced = spacedTitles(header, row);
  const firsts = firstsOf(header, row, named, (word) => spaced.includes(word) || isJoined(word));
  return mayHaveLabel(header, row) ? [{ firsts, hasLabel: true }, { firsts }] : [{ firsts }];
}

/** For a first row that does not line up. */
export function plainTitling(header: Words, row: Words, named: readonly number[], isPadded: boolean): Titling {
  const isShort = isPadded && row.texts.length < header.texts.length;
  return { firsts: firstsOf(header, row, named, (word) => isShort && isInPhrase(header, row, word)) };
}

function firstsOf(header: Words, row: Words, named: readonly number[], isJoined: (word: number) => boolean): number[] {
  const first = isMarkedAsComment(header, row) ? 1 : 0;
  const startsTitle = (word: number): boolean =>
    gapBefore(header, word) > 1 || !(named.includes(word) || isJoined(word));
  return [
    ...[...header.texts.keys()].filter((word) => word === first || (word > first && startsTitle(word))),
    header.texts.length,
  ];
}

/** In `# x y` above `1 2`, the `#` has no column. Above a row's number it has one. */
function isMarkedAsComment(header: Words, row: Words): boolean {
  if (header.texts[0] !== "#" || row.texts.length !== header.texts.length - 1) return false;
  return !(gapBefore(header, 1) > 1 && overlaps(row, 0, header, 0) && row.starts[1] === header.starts[1]);
}

/** As in `Mounted on`: among titles with capitals, a word with none, and no value of its own. */
function isInPhrase(header: Words, row: Words, word: number): boolean {
  const { texts } = header;
  // ss centres these on the colon, so that no position shows them to be one title.
  if (/^(?:Local|Peer|Foreign) Address/.test(`${texts[word - 1]} ${texts[word]}`)) return true;
  const hasCapitals = texts.filter((text) => /^[A-Z]/.test(text)).length > texts.length / 2;
  const isLowerCase = /^[a-z]+$/.test(texts[word]) && /^[A-Z][a-z]+$/.test(texts[word - 1]);
  const hasValue =
    row.starts.includes(header.starts[word]) ||
    row.ends.some((end, at) => end === header.ends[word] && row.starts[at] > header.starts[word - 1]);
  return hasCapitals && isLowerCase && !hasValue;
}

/** `Local Address`: the value under one word runs on under the next, which has none of its own. */
function isSpilledOver(header: Words, row: Words, word: number): boolean {
  // With a word for each, it is rather a long value that has pushed the next one along.
  if (row.texts.length === header.texts.length) return false;
  const value = row.starts.indexOf(header.starts[word - 1]);
  return value >= 0 && row.ends[value] >= header.starts[word] && !overlaps(row, value + 1, header, word);
}

/**
 * `CONTAINER ID   IMAGE   STATUS`: where wide gaps part the titles and every value is flush left, a single space is within
 * a title. Gives the words after those spaces. The last title is left out, since lsblk ends in `TYPE MOUNTPOINTS`.
 */
function spacedTitles(header: Words, row: Words): number[] {
  const titles = phrasesOf(header);
  const cells = phrasesOf(row);
  const { starts } = joined(header, titles);
  const values = joined(row, cells);
  if (starts.length < 3 || !values.starts.every((start) => starts.includes(start))) return [];
  return starts.slice(0, -1).flatMap((start, title) => {
    const later = [...header.texts.keys()].slice(titles[title] + 1, titles[title + 1]);
    const cell = values.starts.indexOf(start);
    const isUnder = later.every((word, at) => overlaps(row, cells[cell] + at + 1, header, word));
    const hasOwnValues =
      cells[cell + 1] - cells[cell] === later.length + 1 && (isUnder || row.texts.length === header.texts.length);
    return cell < 0 || hasOwnValues ? [] : later;
  });
}

function mayHaveLabel(header: Words, row: Words): boolean {
  if (row.starts[0] !== 0 || row.ends[0] > header.starts[0] || header.texts[0] === "#") return false;
  return gapBefore(row, 1) > 1 || row.texts[0].endsWith(":");
}
