import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import type { ItemBlock } from "../../base/item-block.js";
import { type OnRecord, refuseRecord } from "../bad-records.js";
import { describeSwallowing } from "../csv/stray-quotes.js";
import { RecordBuilder } from "../record-builder.js";
import { type Header, HeaderSearch } from "./header.js";
import { areFilled, isComment, QUOTE, rowAt, type Table } from "./table.js";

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
  const search = names && new HeaderSearch(names, options.rests);
  let cutter = search ? undefined : new RecordCutter(undefined, options);
  for await (const table of tables) {
    let from = 0;
    for (; search && !cutter && from < table.records.count; from++) {
      if (!areFilled(table, table.firsts[from], table.firsts[from + 1])) continue;
      const header = search.consider(rowAt(table, from));
      if (!header) continue;
      options.onHeader?.(entryAt(table.records, from));
      cutter = new RecordCutter(header, options);
    }
    if (!cutter) continue;
    try {
      cutter.cut(table, from);
    } finally {
      yield* cutter.builder.take(table.records.bytes);
    }
  }
  if (!cutter) search?.giveUp();
}

/** Copies out the parameters of the records below the header. */
class RecordCutter {
  readonly builder = new RecordBuilder();
  /** Of the header, or else of the first record. */
  private width: number | undefined;

  constructor(
    private readonly header: Header | undefined,
    private readonly options: ColumnOptions,
  ) {
    this.width = header?.width;
  }

  cut(table: Table, from: number): void {
    const { header, builder } = this;
    const { records, firsts } = table;
    const spansLines = table.lineOf(records.count) - table.lineOf(0) > records.count;
    for (let position = from; position < records.count; position++) {
      const first = firsts[position];
      const last = firsts[position + 1];
      if (!areFilled(table, first, last)) continue;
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
      this.width ??= last - first;
      const doubt = spansLines && describeSwallowing(table, position, this.width);
      if (doubt) this.options.onDoubt?.(table.lineOf(position), doubt);
      if (header) this.addColumns(table, position, header);
      else this.addFields(table, position);
      builder.endItem(records.starts[position], records.ends[position]);
    }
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
