import type { ByteString } from "../../base/bytes.js";
import type { Blocks } from "../../base/item-block.js";
import { readCsv } from "../../items/csv/read.js";
import { decodeText } from "../../items/encoding/decode.js";
import { cutBlocks } from "../../items/groups/bytes.js";
import { packRecords, repeatFirstLine } from "../../items/groups/tables.js";
import { readJsonLines } from "../../items/json/lines.js";
import { readJson } from "../../items/json/stream.js";
import { delimiterAsNul } from "../../items/lines/delimited.js";
import { type SplitOptions, splitItems } from "../../items/lines/split.js";
import { pickColumns } from "../../items/table/columns.js";
import { splitFields, tablesOfFields } from "../../items/table/fields.js";
import { EVERY_COLUMN } from "../../items/table/header.js";
import type { Input } from "../description.js";
import { watchPoints } from "../hints/decimal-points.js";
import { watchArrays, watchKeys } from "../hints/json-keys.js";
import { type Consumer, isCutAlready, openBytes, openItems, type Reading } from "./source.js";

/** The items of one source, cut into records. */
export async function openRecords(
  input: Input,
  reading: Reading,
  rules: SplitOptions,
  consumer: Consumer,
): Promise<Blocks> {
  const { records, hasHeader, grouping } = input;
  if (grouping?.by === "bytes") return openBlocks(input, reading, grouping.size);
  if (!records) return openLines(input, reading, rules);
  const { leadingNames = [], hint, onHeader } = consumer;
  const names = [...leadingNames.flat(), ...consumer.names];
  // Errors give line numbers, so the formats pass over empty lines themselves.
  const everyLine: SplitOptions = { terminator: rules.terminator, raw: rules.raw };
  const picking = { names, leading: leadingNames.flatMap((own) => [...own.keys()]), found: names.map(() => false) };
  switch (records.format) {
    case "csv":
      return openCsv(input, reading, consumer);
    case "json": {
      const options = { ...picking, path: input.jsonPath, needsText: consumer.needsText };
      return watchKeys(readJson(nulsAsNewlines(await openText(input, reading), input), options), picking, hint);
    }
    case "jsonl": {
      const lines =
        rules.terminator === 0 && !isCutAlready(input) && input.delimiter === undefined
          ? splitItems(nulsAsNewlines(await openText(input, reading), input), { ...everyLine, terminator: 10 })
          : await openLines(input, reading, everyLine);
      return watchKeys(watchArrays(readJsonLines(lines, picking), names, hint), picking, hint);
    }
    default: {
      const separator = records.format === "fields" ? records.separator : undefined;
      if (!hasHeader) return splitFields(await openLines(input, reading, rules), separator);
      return pickColumns(
        tablesOfFields(await openLines(input, reading, everyLine), separator),
        titlesFor(consumer),
        onHeader,
      );
    }
  }
}

async function openLines(input: Input, reading: Reading, rules: SplitOptions): Promise<Blocks> {
  if (input.delimiter === undefined || isCutAlready(input)) return openItems(input, reading, rules);
  return splitItems(delimiterAsNul(await openText(input, reading), input.delimiter), { ...rules, terminator: 0 });
}

async function openCsv(
  input: Input,
  reading: Reading,
  consumer: Pick<Consumer, "names" | "onHeader"> & Partial<Consumer>,
): Promise<Blocks> {
  const names = input.hasHeader ? titlesFor(consumer) : undefined;
  let delimiter: ByteString | undefined;
  const options = { names, endsAtNul: input.terminator === 0, onDelimiter: (found: ByteString) => (delimiter = found) };
  const blocks = pickColumns(readCsv(await openText(input, reading), options), names, consumer.onHeader);
  const { hint, readsNumbers } = consumer;
  return hint && readsNumbers && !input.decimal ? watchPoints(blocks, () => delimiter === ";", hint) : blocks;
}

function titlesFor({ names, leadingNames = [] }: Pick<Consumer, "names" | "leadingNames">): readonly string[] {
  return [...leadingNames.flat(), ...(leadingNames.length > 0 && names.length === 0 ? [EVERY_COLUMN] : names)];
}

/** Blocks for the lambda's stdin. */
async function openBlocks(input: Input, reading: Reading, size: number): Promise<Blocks> {
  if (input.records) {
    let header: ByteString | undefined;
    const records = await openCsv(input, reading, { names: [], onHeader: (text) => (header = text) });
    return packRecords(records, size, () => header);
  }
  const blocks = cutBlocks(await openBytes(input, reading), size, input.terminator);
  return input.hasHeader ? repeatFirstLine(blocks, input.terminator) : blocks;
}

async function openText(input: Input, reading: Reading): Promise<AsyncIterable<Buffer>> {
  const chunks = await openBytes(input, reading);
  return isCutAlready(input) || input.raw ? chunks : decodeText(chunks);
}

/** JSON holds no NUL of its own, so `-0` can read both kinds of file. */
async function* nulsAsNewlines(chunks: AsyncIterable<Buffer>, { terminator }: Input): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    for (let at = terminator === 0 ? chunk.indexOf(0) : -1; at >= 0; at = chunk.indexOf(0, at)) chunk[at] = 10;
    yield chunk;
  }
}
