import { HOLDS_NUL, type OnRecord } from "../bad-records.js";
import { sliceOf, type Table } from "./table.js";

/** Leaves out the records that hold a NUL, and reports each in its turn. */
export async function* withoutNuls(tables: AsyncIterable<Table>, onBad: OnRecord): AsyncGenerator<Table> {
  for await (const table of tables) {
    const { starts, ends, count } = table.records;
    const bytes = table.records.bytes.subarray(0, ends[count - 1]);
    let from = 0;
    for (let position = 0, nul = bytes.indexOf(0, starts[0]); nul >= 0; position++) {
      if (nul > ends[position]) continue;
      // One at the very end is the record's terminator.
      if (nul < ends[position]) {
        yield sliceOf(table, from, position);
        onBad(table.lineOf(position), HOLDS_NUL);
        from = position + 1;
      }
      nul = bytes.indexOf(0, ends[position] + 1);
    }
    yield sliceOf(table, from, count);
  }
}
