import { type ByteList, entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";

export const QUOTE = 34;
export const HASH = 35;
const BACKTICK = 96;

/** Records and their fields, all as ranges of the bytes in which they arrived. The next table may overwrite it. */
export interface Table {
  readonly records: ByteList;
  /** Record `i` has the entries `firsts[i] .. firsts[i + 1]`. */
  readonly fields: ByteList;
  readonly firsts: Int32Array;
  /** As in CSV: a field that starts with a quote is in quotes, and a quote within it is doubled. */
  readonly hasQuotes: boolean;
  /** The last column takes the rest of the record, as the command does in the output of ps. */
  readonly areWords?: boolean;
  /** Of CSV. */
  readonly delimiter?: ByteString;
  /** Past the last record, it gives the line of the next. */
  lineOf(position: number): number;
  /** Where a record can span lines: has the reader report this one as malformed, and read on from its second line. */
  reject?(position: number, problem: string): void;
}

/** One record as strings, for the few at the head of a table. */
export interface Row {
  readonly text: ByteString;
  readonly fields: readonly ByteString[];
  readonly line: number;
  readonly areWords?: boolean;
}

export function rowAt(table: Table, position: number): Row {
  const fields: ByteString[] = [];
  for (let entry = table.firsts[position]; entry < table.firsts[position + 1]; entry++) {
    const field = entryAt(table.fields, entry);
    fields.push(table.hasQuotes && field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field);
  }
  return { text: entryAt(table.records, position), fields, line: table.lineOf(position), areWords: table.areWords };
}

/** The records `from .. to`, in the same memory. */
export function sliceOf(table: Table, from: number, to: number): Table {
  const { bytes, starts, ends } = table.records;
  return {
    ...table,
    records: { bytes, starts: starts.subarray(from), ends: ends.subarray(from), count: to - from },
    firsts: table.firsts.subarray(from),
    lineOf: (position) => table.lineOf(from + position),
  };
}

/** Among rows, a comment starts with `#` and has a single field. The fence after a table from Markdown counts as one. */
export function isComment({ records, firsts }: Table, position: number): boolean {
  if (firsts[position + 1] - firsts[position] !== 1) return false;
  const first = records.bytes[records.starts[position]];
  return first === HASH || (first === BACKTICK && entryAt(records, position) === "```");
}

export function isFilled(field: ByteString): boolean {
  return /[^ \t\r\n]/.test(field);
}

/** Whether any of the fields `from .. to` has more than blanks. */
export function areFilled({ fields, hasQuotes }: Table, from: number, to: number): boolean {
  const { bytes, starts, ends } = fields;
  for (let entry = from; entry < to; entry++) {
    const quotes = hasQuotes && bytes[starts[entry]] === QUOTE && ends[entry] > starts[entry] ? 1 : 0;
    for (let at = starts[entry] + quotes; at < ends[entry] - quotes; at++) {
      const byte = bytes[at];
      if (byte > 32 || (byte !== 32 && byte !== 9 && byte !== 13 && byte !== 10)) return true;
    }
  }
  return false;
}
