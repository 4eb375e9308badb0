import { type ByteList, entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";

export const QUOTE = 34;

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
  lineOf(position: number): number;
}

/** One record as strings, for the few at the head of a table. */
export interface Row {
  readonly text: ByteString;
  readonly fields: readonly ByteString[];
  readonly line: number;
}

export function rowAt(table: Table, position: number): Row {
  const fields: ByteString[] = [];
  for (let entry = table.firsts[position]; entry < table.firsts[position + 1]; entry++) {
    const field = entryAt(table.fields, entry);
    fields.push(table.hasQuotes && field.startsWith('"') ? field.slice(1, -1).replaceAll('""', '"') : field);
  }
  return { text: entryAt(table.records, position), fields, line: table.lineOf(position) };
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
