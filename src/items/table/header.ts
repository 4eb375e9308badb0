import { show } from "../../argv/visible.js";
import { type ByteString, isUtf8, toText } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { isFilled, type Row } from "./table.js";

/** The header is looked for in this many rows. */
export const MAX_HEAD_ROWS = 20;

const MAX_LISTED_COLUMNS = 100;
/** A parameter that the lambda does not use. */
const UNUSED = "_";
/** Among names, it stands for all that a lambda without any gets. */
export const EVERY_COLUMN = "@";

export interface Header {
  readonly line: number;
  readonly width: number;
  /** For each parameter its column, or -1. */
  readonly columns: Int32Array;
  /** For each parameter, whether it runs on to the end of the record, if any does. */
  readonly takesRest?: readonly boolean[];
  /** How often one byte of a record is picked at most. */
  readonly mostCopies: number;
  /** The number of columns up to the last that is picked. */
  readonly needed: number;
  readonly isNamed: boolean;
}

/** Looks for the row that has the lambda's columns, below any titles. */
export class HeaderSearch {
  private readonly above: Row[] = [];
  /** The first row that starts with `#`, which may be a header that lacks a name. */
  private comment: Row | undefined;

  constructor(private readonly names: readonly string[]) {}

  /** Whether this row is the header. */
  accepts(row: Row): boolean {
    const { above, names } = this;
    if (isHeader(row, above, names)) return true;
    if (isCommentRow(row)) this.comment ??= row;
    else if (above.push(row) === MAX_HEAD_ROWS) this.giveUp();
    return false;
  }

  /** A text with no rows at all lacks nothing. */
  giveUp(): void {
    const rows = [...this.above, ...(this.comment ? [this.comment] : [])].sort((a, b) => a.line - b.line);
    if (rows.length > 0) throw noHeader(rows, this.names);
  }
}

export function headerOf(row: Row, names: readonly string[], rests: readonly string[] = []): Header {
  const picks = (names.length === 0 ? [EVERY_COLUMN] : names).flatMap((name) =>
    name === EVERY_COLUMN
      ? row.fields.map((_, column) => ({ column, isRest: false }))
      : { column: columnOf(name, row), isRest: rests.includes(name) },
  );
  const columns = Int32Array.from(picks, ({ column }) => column);
  const restCount = picks.filter(({ isRest }) => isRest).length;
  return {
    line: row.line,
    width: row.fields.length,
    columns,
    takesRest: restCount > 0 ? picks.map(({ isRest }) => isRest) : undefined,
    mostCopies: columns.length - new Set(columns).size + 1 + restCount,
    needed: columns.reduce((most, column) => Math.max(most, column + 1), 0),
    isNamed: names.length > 0,
  };
}

/** Whether any of them says something about the header. */
export function hasRealNames(names: readonly string[]): boolean {
  return names.some((name) => name !== UNUSED && name !== EVERY_COLUMN);
}

export function hasNames(row: Row, names: readonly string[]): boolean {
  return namesIn(row, names).length === names.length;
}

function isCommentRow({ text }: Row): boolean {
  return text.startsWith("#");
}

function namesIn(row: Row, names: readonly string[]): string[] {
  const isTitle = (name: string): boolean =>
    columnsCalled(name, row.fields).length > 0 || wordsJoinedBy(name, row).length > 0;
  return names.filter((name) => name === UNUSED || name === EVERY_COLUMN || isTitle(name));
}

/** In a header of words with padding, `container_id` names two that one space joins. Gives those after the first. */
export function wordsJoinedBy(name: string, { text, fields, areWords }: Row): number[] {
  if (!areWords || !text.includes("  ") || !hasRealNames([name]) || columnsCalled(name, fields).length > 0) return [];
  const runs = runsOf(fields).filter(({ title }) => text.includes(title));
  const [run] = columnsCalled(
    name,
    runs.map(({ title }) => title),
  );
  return run === undefined ? [] : [...fields.keys()].slice(runs[run].from + 1, runs[run].to);
}

/** Each run of a few words, as one title. The shorter come first. */
function runsOf(words: readonly ByteString[]): { title: ByteString; from: number; to: number }[] {
  return [1, 2, 3, 4].flatMap((length) =>
    words
      .slice(length - 1)
      .map((_, from) => ({ title: words.slice(from, from + length).join(" "), from, to: from + length })),
  );
}

function isHeader(row: Row, above: readonly Row[], names: readonly string[]): boolean {
  const filled = filledCells(row);
  // With no names to go by, a title is what a spreadsheet saves as one: a first cell, and then only empty ones.
  if (names.length === 0) return filled > 1 || row.fields.length === 1 || !isFilled(row.fields[0]);
  if (!hasNames(row, names)) return false;
  // One word can also be a value, in a table that has no such column.
  return names.length > 1 || above.every((title) => filledCells(title) < Math.max(filled, 2));
}

function filledCells({ fields }: Row): number {
  return fields.filter(isFilled).length;
}

function columnOf(name: string, { fields, line, areWords }: Row): number {
  if (name === UNUSED) return -1;
  let columns = columnsCalled(name, fields);
  // A part of a title will do, as `mounted` does for "Mounted on".
  if (areWords && columns.length === 0) {
    const parts = fields.flatMap((title, column) => runsOf(title.split(" ")).map((run) => ({ ...run, column })));
    columns = [
      ...new Set(
        columnsCalled(
          name,
          parts.map(({ title }) => title),
        ).map((part) => parts[part].column),
      ),
    ];
  }
  if (columns.length === 0) throw noHeader([{ text: "", fields, line }], [name]);
  if (columns.length === 1) return columns[0];
  const numbers = columns.map((column) => column + 1).join(" and ");
  throw new UsageError(`the header on line ${line} has more than one column "${name}": columns ${numbers}`);
}

/** From the strictest to the loosest, so that `size` means "size" and not "Size" where a table has both. */
const SPELLINGS: readonly ((title: string) => string)[] = [
  (title) => title.trim(),
  (title) => title.trim().toLowerCase(),
  (title) =>
    title
      .normalize("NFKD")
      .replace(/[^\p{L}\p{N}]/gu, "")
      .toLowerCase(),
];

function columnsCalled(name: string, titles: readonly ByteString[]): number[] {
  for (const spell of SPELLINGS) {
    const wanted = spell(name);
    const columns = [...titles.keys()].filter((column) => spell(decode(titles[column])) === wanted);
    if (columns.length > 0) return columns;
  }
  return [];
}

/** The letters that Windows-1252 has where Latin-1 has none. */
const WINDOWS_LETTERS: Record<string, string> = { "\x8a": "Š", "\x8e": "Ž", "\x9a": "š", "\x9e": "ž", "\x9f": "Ÿ" };

/** Text that is not UTF-8 is taken for what a spreadsheet saves on Windows. */
function decode(title: ByteString): string {
  return isUtf8(title) ? toText(title) : title.replace(/[\x8a\x8e\x9a\x9e\x9f]/g, (byte) => WINDOWS_LETTERS[byte]);
}

function noHeader(rows: readonly Row[], names: readonly string[]): FnshError {
  if (names.length === 0) return new FnshError(`no row from line ${rows[0].line} on names more than one column`);
  const tables = rows.filter((row) => filledCells(row) > 1);
  const found = (row: Row): number => namesIn(row, names).length;
  const likeliest = tables.reduce(
    (best, row) => (found(row) > found(best) && found(row) < names.length ? row : best),
    tables[0] ?? rows[0],
  );
  const present = namesIn(likeliest, names);
  const missing = names.filter((name) => !present.includes(name)).map(show);
  const columns = likeliest.fields.slice(0, MAX_LISTED_COLUMNS).map(show);
  if (likeliest.fields.length > columns.length) columns.push("…");
  return new UsageError(
    `there is no column ${missing.join(" or ")}; the columns on line ${likeliest.line} are ${columns.join(", ")}`,
  );
}
