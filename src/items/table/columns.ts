import { type ByteString, viewOf } from "../../base/bytes.js";
import type { ItemBlock } from "../../base/item-block.js";
import { type OnRecord, refuseRecord } from "../bad-records.js";
import { describeSwallowing } from "../csv/stray-quotes.js";
import { RecordBuilder } from "../record-builder.js";
import { isRule, Layout } from "./aligned/layout.js";
import { type Header, HeaderSearch, headerOf } from "./header.js";
import { copyRegularRows } from "./regular-rows.js";
import { areFilled, HASH, isComment, QUOTE, type Row, rowAt, type Table } from "./table.js";

const ROWS_BETWEEN_TRIES = 32;

export interface ColumnOptions {
  /** The names that take the rest of the record, from their column on. */
  readonly rests?: readonly string[];
  /** With no header: a record has at most this many parameters, and the last takes the rest. */
  readonly fieldLimit?: number;
  readonly onHeader?: (text: ByteString) => void;
  readonly onBad?: OnRecord;
  /** Is told of a record that is given out, but may have been misread. */
  readonly onDoubt?: OnRecord;
}

/**
 * A table's records as items, less the empty ones. With `names` it has a header, and the parameters are the columns
 * that those pick, or all of its columns if there are none. At a fault, the records before it come first.
 */
export async function* pickColumns(
  tables: AsyncIterable<Table>,
  names: readonly string[] | undefined,
  options: ColumnOptions = {},
): AsyncGenerator<ItemBlock> {
  const head = names && new TableHead(names, options);
  let cutter = head ? undefined : new RecordCutter(options);
  for await (const table of tables) {
    let from = 0;
    while (head && !cutter && from < table.records.count) {
      cutter = head.cutterFrom(table, from);
      if (!cutter) from++;
    }
    if (!cutter) continue;
    try {
      cutter.cut(table, from);
    } finally {
      yield* cutter.builder.take(table.records.bytes);
    }
  }
  if (!cutter) head?.end();
}

/** All that stands above the first row. */
class TableHead {
  private readonly search: HeaderSearch;
  private header: Row | undefined;

  constructor(
    private readonly names: readonly string[],
    private readonly options: ColumnOptions,
  ) {
    this.search = new HeaderSearch(names);
  }

  /** The cutter of the rows, if this record is the first of them. */
  cutterFrom(table: Table, position: number): RecordCutter | undefined {
    const { header, names, options } = this;
    if (!areFilled(table, table.firsts[position], table.firsts[position + 1])) return undefined;
    if (!header) {
      const row = rowAt(table, position);
      if (!this.search.accepts(row)) return undefined;
      this.header = row;
      options.onHeader?.(row.text);
      if (!table.hasQuotes && row.fields.length > 1 && /^"[^"]*"(?:\t"[^"]*")+$/.test(row.text))
        options.onDoubt?.(
          row.line,
          "has its titles in quotes, which are read as text here; to take them off, use --csv",
        );
      return undefined;
    }
    if (!table.areWords || header.fields.length === 1)
      return new RecordCutter(options, headerOf(header, names, options.rests));
    if (isComment(table, position) || isRule(table, position)) return undefined;
    const layout = new Layout(header, names, table, position);
    return new RecordCutter(options, headerOf(layout.titles, names, options.rests), layout);
  }

  /** For a table with no rows, which may still lack a column or have two of one name. */
  end(): void {
    if (!this.header) this.search.giveUp();
    else if (!this.header.areWords) headerOf(this.header, this.names);
  }
}

/** Copies out the parameters of the records below the header. */
class RecordCutter {
  readonly builder = new RecordBuilder();
  /** Of the header, or else of the first record. */
  private width: number | undefined;

  constructor(
    private readonly options: ColumnOptions,
    private readonly header?: Header,
    private readonly layout?: Layout,
  ) {
    this.width = header?.width;
  }

  cut(table: Table, from: number): void {
    const { header, layout, builder } = this;
    const { records, firsts } = table;
    const spansLines = table.lineOf(records.count) - table.lineOf(0) > records.count;
    layout?.begin(table);
    const isPlain = header && !layout && !spansLines && !header.takesRest;
    const source = viewOf(records.bytes);
    let regularFrom = from;
    for (let position = from; position < records.count; position++) {
      if (isPlain && position >= regularFrom) {
        const next = copyRegularRows(table, source, position, header, builder);
        // Where such rows are rare, each try would cost more than it saves.
        if (next === position) regularFrom = position + ROWS_BETWEEN_TRIES;
        position = next;
        if (position === records.count) return;
      }
      const first = firsts[position];
      const last = firsts[position + 1];
      if (!areFilled(table, first, last)) continue;
      if (
        header &&
        layout &&
        !layout.readsAsWords(table, position) &&
        this.cutByPosition(table, position, header, layout)
      )
        continue;
      if (header && last - first !== header.width) {
        if (header.width > 1 && isComment(table, position)) continue;
        if (last - first > header.width && !fitsAllTheSame(table, first, last, header)) {
          const problem = describeTooWide(last - first, header);
          if (table.reject && table.lineOf(position + 1) > table.lineOf(position) + 1) {
            table.reject(position, problem);
            return;
          }
          (this.options.onBad ?? refuseRecord)(table.lineOf(position), problem);
          continue;
        }
      }
      if (layout && startsAsComment(table, first))
        this.options.onDoubt?.(table.lineOf(position), "starts with # but has several words, so it is read as a row");
      this.width ??= last - first;
      const doubt = spansLines && describeSwallowing(table, position, this.width);
      if (doubt) this.options.onDoubt?.(table.lineOf(position), doubt);
      if (header) this.addColumns(table, position, header);
      else this.addFields(table, position);
      builder.endItem(records.starts[position], records.ends[position]);
    }
  }

  /** Says whether that was all there was to do with the row. If not, it is read by its words. */
  private cutByPosition(table: Table, position: number, header: Header, layout: Layout): boolean {
    if (isComment(table, position)) return true;
    const { cells, problem, isBad = false } = layout.judge(table, position, header.needed);
    const report = isBad ? (this.options.onBad ?? refuseRecord) : this.options.onDoubt;
    if (problem) report?.(table.lineOf(position), problem);
    if (!cells) return isBad;
    this.addColumns(cells, 0, header);
    this.builder.endItem(table.records.starts[position], table.records.ends[position]);
    return true;
  }

  private addColumns(table: Table, position: number, { columns, takesRest, mostCopies }: Header): void {
    const { builder } = this;
    const { records, fields, firsts } = table;
    const first = firsts[position];
    const last = firsts[position + 1];
    builder.reserve(columns.length, (records.ends[position] - records.starts[position]) * mostCopies);
    for (let place = 0; place < columns.length; place++) {
      const entry = first + columns[place];
      if (entry < first || entry >= last) builder.endParameter(builder.length);
      else if (takesRest?.[place]) builder.add(fields.bytes, fields.starts[entry], fields.ends[last - 1]);
      else addField(table, entry, builder);
    }
  }

  private addFields(table: Table, position: number): void {
    const { builder } = this;
    const { records, fields, firsts } = table;
    const last = firsts[position + 1];
    const { fieldLimit } = this.options;
    const rest = fieldLimit ? Math.min(last, firsts[position] + fieldLimit - 1) : last;
    builder.reserve(last - firsts[position], records.ends[position] - records.starts[position]);
    for (let entry = firsts[position]; entry < rest; entry++) addField(table, entry, builder);
    if (rest < last) builder.add(fields.bytes, fields.starts[rest], records.ends[position]);
  }
}

function startsAsComment({ fields: { bytes, starts, ends } }: Table, entry: number): boolean {
  return ends[entry] - starts[entry] === 1 && bytes[starts[entry]] === HASH;
}

/** For a record with more fields than the header. Of words, the last column is stretched over them. */
function fitsAllTheSame(table: Table, first: number, last: number, { width, takesRest }: Header): boolean {
  if (table.areWords) table.fields.ends[first + width - 1] = table.fields.ends[last - 1];
  return table.areWords || takesRest !== undefined || !areFilled(table, first + width, last);
}

function addField({ fields, hasQuotes }: Table, entry: number, builder: RecordBuilder): void {
  const { bytes: source } = fields;
  const start = fields.starts[entry];
  const end = fields.ends[entry];
  if (!hasQuotes || start === end || source[start] !== QUOTE) {
    builder.add(source, start, end);
    return;
  }
  const { bytes } = builder;
  let at = builder.length;
  for (let from = start + 1; from < end - 1; from++) {
    const byte = source[from];
    bytes[at++] = byte;
    if (byte === QUOTE) from++;
  }
  builder.endParameter(at);
}

function describeTooWide(count: number, { width, line, isNamed }: Header): string {
  const hint = !isNamed && width === 1 ? "; to pass over a title, name the columns: '|a b| …'" : "";
  return `has ${count} fields, but the header on line ${line} has ${width}${hint}`;
}
