import type { ByteString } from "../../base/bytes.js";
import { hasNames, MAX_HEAD_ROWS } from "../table/header.js";
import type { Row } from "../table/table.js";

/** The first wins a tie. */
export const DELIMITERS = [",", ";", "\t"];

/** The first rows, as one delimiter splits them. */
export interface Trial {
  readonly delimiter: ByteString;
  readonly rows: readonly Row[];
}

/** The trial that has the lambda's columns, or else the one that looks most like a table. */
export function bestTrial<T extends Trial>(trials: readonly T[], names: readonly string[]): T {
  const scored = trials.map((trial) => ({ trial, marks: marksOf(trial, names) }));
  scored.sort((a, b) => b.marks.map((mark, rank) => mark - a.marks[rank]).find((lead) => lead !== 0) ?? 0);
  return scored[0].trial;
}

export function headerIn(rows: readonly Row[], names: readonly string[]): Row | undefined {
  if (names.length === 0) return undefined;
  return rows.slice(0, MAX_HEAD_ROWS).find((row) => hasNames(row, names));
}

/** The weightiest comes first. */
function marksOf({ delimiter, rows }: Trial, names: readonly string[]): number[] {
  const sample = rows.slice(0, MAX_HEAD_ROWS);
  const header = headerIn(sample, names);
  const ofWidth = (width: number): Row[] => sample.filter(({ fields }) => fields.length === width);
  const widths = sample.map(({ fields }) => fields.length);
  const [usual = 1] = widths.sort((a, b) => ofWidth(b).length - ofWidth(a).length || b - a);
  const width = header?.fields.length ?? usual;
  if (!header && width === 1) return [0, 0, 0, 0];
  const even = ofWidth(width);
  const breaks = even.reduce((sum, { fields }) => sum + (delimiter === "," ? sureCommas(fields) : width - 1), 0);
  return [Number(header !== undefined), even.length, Number(delimiter === "\t" && width > 1), breaks];
}

/** A comma between digits, or before a space, may well be part of a value. */
function sureCommas(fields: readonly ByteString[]): number {
  const isInValue = (field: ByteString, at: number): boolean =>
    field.startsWith(" ") || (/^\d/.test(field) && /\d/.test(fields[at - 1].slice(-1)));
  const sure = fields.filter((field, at) => at > 0 && !isInValue(field, at)).length;
  // As many semicolons are the better sign, for they are rarer in text.
  return sure - 0.5;
}
