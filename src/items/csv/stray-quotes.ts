import { entryAt } from "../../base/byte-list.js";
import type { Table } from "../table/table.js";

/**
 * Two stray quotes make well-formed CSV of all the rows between them. The sign of that is a record whose first line,
 * and at least half of its others, would each be a whole row if quotes were text.
 */
export function describeSwallowing(table: Table, position: number, width: number): string | undefined {
  const { delimiter } = table;
  if (!delimiter || width < 2 || table.lineOf(position + 1) === table.lineOf(position) + 1) return undefined;
  const { bytes, starts, ends } = table.records;
  if (fieldsInLine(bytes, starts[position], ends[position], delimiter.charCodeAt(0)) !== width) return undefined;
  const [, ...others] = entryAt(table.records, position).split(/[\r\n]+/);
  const rows = others.filter((line) => line.split(delimiter).length === width).length;
  if (rows === 0 || 2 * rows < others.length) return undefined;
  const taken =
    others.length === 1
      ? "the next line, which looks like a row"
      : `the next ${others.length} lines, which look like rows`;
  return `has a quote that takes in ${taken}; if quotes are plain text, use ${delimiter === "\t" ? "--tsv" : `--fields '${delimiter}'`}`;
}

function fieldsInLine(bytes: Buffer, start: number, end: number, delimiter: number): number {
  let count = 1;
  for (let at = start; at < end && bytes[at] !== 10 && bytes[at] !== 13; at++) if (bytes[at] === delimiter) count++;
  return count;
}
