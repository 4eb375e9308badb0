import type { ByteString } from "../../base/bytes.js";
import type { Blocks } from "../../base/item-block.js";
import { DELIMITERS } from "../../items/csv/delimiter.js";
import { readCsv } from "../../items/csv/read.js";
import { decodeText } from "../../items/encoding/decode.js";
import { cutBlocks } from "../../items/groups/bytes.js";
import { packRecords, repeatFirstLine } from "../../items/groups/tables.js";
import { readJsonLines } from "../../items/json/lines.js";
import { readJson } from "../../items/json/stream.js";
import { withLineFeeds } from "../../items/lines/carriage-returns.js";
import { delimiterAsNul } from "../../items/lines/delimited.js";
import { type SplitOptions, splitItems } from "../../items/lines/split.js";
import { pickColumns } from "../../items/table/columns.js";
import { type CommentOptions, withoutLeadingComments } from "../../items/table/comments.js";
import { splitFields, tablesOfFields } from "../../items/table/fields.js";
import { EVERY_COLUMN } from "../../items/table/header.js";
import { withoutNuls } from "../../items/table/nuls.js";
import { limitFields } from "../../items/table/rest.js";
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
  if (grouping?.by === "bytes") return openBlocks(input, reading, grouping.size, consumer);
  if (!records) return openLines(input, reading, rules);
  const { leadingNames = [], hint, onBad } = consumer;
  const names = [...leadingNames.flat(), ...consumer.names];
  const picking = {
    names,
    leading: leadingNames.flatMap((own) => [...own.keys()]),
    found: names.map(() => false),
    onBad,
  };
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
          ? splitItems(nulsAsNewlines(await openText(input, reading), input), {
              ...everyLine(input, consumer),
              terminator: 10,
            })
          : await openRows(input, reading, everyLine(input, consumer));
      return watchKeys(watchArrays(readJsonLines(lines, picking), names, hint), picking, hint);
    }
    default: {
      if (hasHeader || records.format === "tsv") return openTable(input, reading, consumer);
      const fields = splitFields(await openRows(input, reading, rules), separatorOf(input));
      return consumer.fieldLimit ? limitFields(fields, consumer.fieldLimit) : fields;
    }
  }
}

/** Errors give line numbers, so the formats pass over empty lines themselves. */
function everyLine({ terminator, raw }: Input, { onBad }: Consumer): SplitOptions {
  return { terminator, raw, nuls: onBad ? "kept" : "refused" };
}

function separatorOf({ records }: Input): ByteString | undefined {
  return records?.format === "fields" ? records.separator : records?.format === "tsv" ? "\t" : undefined;
}

async function openLines(input: Input, reading: Reading, rules: SplitOptions): Promise<Blocks> {
  if (input.delimiter === undefined || isCutAlready(input)) return openItems(input, reading, rules);
  return splitItems(delimiterAsNul(await openText(input, reading), input.delimiter), { ...rules, terminator: 0 });
}

/** The lines of a table, which may end in CR. With a header, it may have comments above that. */
async function openRows(
  input: Input,
  reading: Reading,
  rules: SplitOptions,
  header?: Pick<CommentOptions, "names" | "onDoubt">,
): Promise<Blocks> {
  const areLines = !isCutAlready(input) && input.terminator !== 0 && input.delimiter === undefined;
  if (!areLines && !header) return openLines(input, reading, rules);
  const terminator = areLines ? 10 : 0;
  // NUL-ended items are taken exactly, with no decoding.
  const open = input.terminator === 0 && input.delimiter === undefined ? openBytes : openText;
  let text = await open({ ...input, terminator }, reading);
  if (input.delimiter !== undefined && !isCutAlready(input)) text = delimiterAsNul(text, input.delimiter);
  if (areLines && !input.raw) text = withLineFeeds(text, header !== undefined);
  const separators = [separatorOf(input) ?? []].flat();
  if (header) text = withoutLeadingComments(text, { ...header, separators, lineEnd: areLines ? /\n/ : /\0/ });
  return splitItems(text, { ...rules, terminator, isDecoded: true, onCursor: reading.feed?.onCursor });
}

/** A table with a row on each line. */
async function openTable(input: Input, reading: Reading, consumer: Consumer): Promise<Blocks> {
  const { onBad } = consumer;
  const names = input.hasHeader ? titlesFor(consumer) : undefined;
  const header = names && { names, onDoubt: consumer.onDoubt };
  const tables = tablesOfFields(await openRows(input, reading, everyLine(input, consumer), header), separatorOf(input));
  return pickColumns(onBad ? withoutNuls(tables, onBad) : tables, names, consumer);
}

async function openCsv(input: Input, reading: Reading, consumer: Consumer): Promise<Blocks> {
  const { hint, readsNumbers, onBad } = consumer;
  const names = input.hasHeader ? titlesFor(consumer) : undefined;
  let delimiter: ByteString | undefined;
  const onDelimiter = (found: ByteString): void => {
    delimiter = found;
  };
  const options = { names, endsAtNul: input.terminator === 0, onBad, onDelimiter, onCursor: reading.feed?.onCursor };
  const text = await openText(input, reading);
  const lineEnd = options.endsAtNul ? /[\r\n\0]/ : /[\r\n]/;
  const rows = names
    ? withoutLeadingComments(text, { names, separators: DELIMITERS, lineEnd, onDoubt: consumer.onDoubt })
    : text;
  const blocks = pickColumns(readCsv(rows, options), names, consumer);
  return readsNumbers && !input.decimal ? watchPoints(blocks, () => delimiter === ";", hint) : blocks;
}

function titlesFor({ names, leadingNames = [] }: Pick<Consumer, "names" | "leadingNames">): readonly string[] {
  return [...leadingNames.flat(), ...(leadingNames.length > 0 && names.length === 0 ? [EVERY_COLUMN] : names)];
}

/** Blocks for the lambda's stdin. */
async function openBlocks(input: Input, reading: Reading, size: number, consumer: Consumer): Promise<Blocks> {
  if (input.records) {
    let header: ByteString | undefined;
    const onHeader = (text: ByteString): void => {
      header = text;
    };
    const open = input.records.format === "csv" ? openCsv : openTable;
    const records = await open(input, reading, { ...consumer, names: [], leadingNames: [], onHeader });
    return packRecords(records, size, () => header);
  }
  const { terminator } = input;
  const bytes = await openBytes(input, reading);
  if (!input.hasHeader) return cutBlocks(bytes, size, terminator);
  const comments = { names: [], separators: DELIMITERS, lineEnd: terminator === 0 ? /\0/ : /\n/, closesUp: true };
  return repeatFirstLine(cutBlocks(withoutLeadingComments(bytes, comments), size, terminator), terminator);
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
