import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import type { ItemBlock } from "../../base/item-block.js";
import { RecordBuilder } from "../record-builder.js";
import { type Header, HeaderSearch } from "./header.js";
import { areFilled, QUOTE, rowAt, type Table } from "./table.js";

/**
 * A table's records as items, less the empty ones. With `names` it has a header, and the parameters are the columns
 * that those pick, or all of its columns if there are none. At a fault, the records before it come first.
 */
export async function* pickColumns(
  tables: AsyncIterable<Table>,
  names: readonly string[] | undefined,
  onHeader?: (text: ByteString) => void,
): AsyncGenerator<ItemBlock> {
  const builder = new RecordBuilder();
  const search = names && new HeaderSearch(names);
  let header: Header | undefined;
  for await (const table of tables) {
    let from = 0;
    for (; search && !header && from < table.records.count; from++)
      if (areFilled(table, table.firsts[from], table.firsts[from + 1])) header = search.consider(rowAt(table, from));
    if (header && from > 0) onHeader?.(entryAt(table.records, from - 1));
    const tooWide = cutRecords(table, from, header, builder);
    yield* builder.take(table.records.bytes);
    if (header && tooWide < table.records.count) throw tooManyFields(table, tooWide, header, names);
  }
  if (!header) search?.giveUp();
}

/** Stops at a record that has values past the header's last column, and returns where it stopped. */
function cutRecords(table: Table, from: number, header: Header | undefined, builder: RecordBuilder): number {
  const { records, firsts } = table;
  for (let position = from; position < records.count; position++) {
    const first = firsts[position];
    const last = firsts[position + 1];
    if (!areFilled(table, first, last)) continue;
    if (header && last - first > header.width) {
      if (table.areWords) table.fields.ends[first + header.width - 1] = table.fields.ends[last - 1];
      else if (areFilled(table, first + header.width, last)) return position;
    }
    const start = records.starts[position];
    const end = records.ends[position];
    const count = header ? header.columns.length : last - first;
    builder.reserve(count, (end - start) * (header?.mostPicks ?? 1));
    for (let place = 0; place < count; place++) {
      const entry = first + (header ? header.columns[place] : place);
      if (entry < first || entry >= last) builder.endParameter(builder.length);
      else addField(table, entry, builder);
    }
    builder.endItem(start, end);
  }
  return records.count;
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

function tooManyFields(
  table: Table,
  position: number,
  { width, line }: Header,
  names: readonly string[] = [],
): FnshError {
  const count = table.firsts[position + 1] - table.firsts[position];
  const hint = names.length === 0 && width === 1 ? "; to pass over a title, name the columns: '|a b| …'" : "";
  return new FnshError(
    `line ${table.lineOf(position)} has ${count} fields, but the header on line ${line} has ${width}${hint}`,
  );
}
