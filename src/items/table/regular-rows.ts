import { type RecordBuilder, STRIDE_BYTES } from "../record-builder.js";
import type { Header } from "./header.js";
import { QUOTE, type Table } from "./table.js";

/**
 * Copies the columns of rows about which there is nothing to decide: each has the header's width, starts with a visible
 * byte, and has no quotes round a field that is picked. Returns the position of the first other row. `source` views the table's bytes.
 */
export function copyRegularRows(
  { records, fields, firsts }: Table,
  source: DataView,
  from: number,
  { columns, width, mostCopies }: Header,
  builder: RecordBuilder,
): number {
  const { starts: recordStarts, ends: recordEnds, count: rows } = records;
  const { bytes, starts: fieldStarts, ends: fieldEnds } = fields;
  builder.reserve(
    columns.length * (rows - from),
    (recordEnds[rows - 1] - recordStarts[from]) * mostCopies,
    rows - from,
  );
  const { view, starts, ends, itemStarts, itemEnds, firsts: itemFirsts } = builder;
  let { length, parameters, count } = builder;
  let position = from;
  regular: for (; position < rows; position++) {
    const first = firsts[position];
    const opening = fieldStarts[first] + Number(bytes[fieldStarts[first]] === QUOTE);
    if (firsts[position + 1] - first !== width || opening >= fieldEnds[first] || bytes[opening] <= QUOTE) break;
    if (recordEnds[position] + STRIDE_BYTES > bytes.length) break;
    let at = length;
    for (let place = 0; place < columns.length; place++) {
      const column = columns[place];
      const start = column < 0 ? 0 : fieldStarts[first + column];
      const size = column < 0 ? 0 : fieldEnds[first + column] - start;
      if (size > 0 && bytes[start] === QUOTE) break regular;
      for (let offset = 0; offset < size; offset += STRIDE_BYTES) {
        view.setInt32(at + offset, source.getInt32(start + offset, true), true);
        view.setInt32(at + offset + 4, source.getInt32(start + offset + 4, true), true);
      }
      starts[parameters + place] = at;
      ends[parameters + place] = at += size;
    }
    length = at;
    parameters += columns.length;
    itemStarts[count] = recordStarts[position];
    itemEnds[count++] = recordEnds[position];
    itemFirsts[count] = parameters;
  }
  builder.length = length;
  builder.parameters = parameters;
  builder.count = count;
  return position;
}
