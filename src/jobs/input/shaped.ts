import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import type { Blocks, ItemBlock } from "../../base/item-block.js";
import { cross, zip } from "../../items/combine.js";
import { readCsv } from "../../items/csv/read.js";
import { decodeText } from "../../items/encoding/decode.js";
import { groupByRoom } from "../../items/groups/batch.js";
import { commandRoom } from "../../items/groups/command-room.js";
import { groupByCount } from "../../items/groups/counted.js";
import { readJsonLines } from "../../items/json/lines.js";
import { type SplitOptions, splitItems } from "../../items/lines/split.js";
import { cutBlocks } from "../../items/pipe-blocks.js";
import { pickColumns } from "../../items/table/columns.js";
import { splitFields, tablesOfFields } from "../../items/table/fields.js";
import { VERBS, type Verb } from "../../verbs/table.js";
import type { Description, Input } from "../description.js";
import { watchKeys } from "../hints/json-keys.js";
import {
  type Consumer,
  isCutAlready,
  openBytes,
  openChunks,
  openItems,
  pausing,
  type Reading,
  rulesOf,
} from "./source.js";

const BATCH_PATIENCE_MS = 1000;

/** A list that is cut into records, joined with other lists, and gathered into groups, in that order. */
export async function openShapedInput(description: Description, given: Reading, consumer: Consumer): Promise<Blocks> {
  const { input } = description;
  const { terminator, grouping } = input;
  const rules = rulesOf(description);
  // A batch's timer cannot run during a blocking read.
  const reading = grouping?.by === "room" ? { ...given, blocking: false } : given;
  if (grouping?.by === "bytes") return cutBlocks(await openBytes(input, reading), grouping.size, terminator);

  let blocks = await openRecords(input, reading, rules, {
    ...consumer,
    names: columnNames(description, consumer.names),
  });
  for (const { joining, path } of input.lists) {
    const others = namingFaults(splitItems(await openChunks(path, reading), rules), path);
    blocks = { zip, cross }[joining](blocks, others, show(path));
  }
  if (!grouping) return blocks;
  if (grouping.by === "count") return groupByCount(blocks, grouping.size, terminator);
  const bytes = commandRoom(process.env);
  const batches = groupByRoom(blocks, { bytes, jobs: consumer.jobs, terminator, patienceMs: BATCH_PATIENCE_MS });
  return given.blocking ? pausing(batches, given.beforeRead) : batches;
}

/** The names that stand neither for a fold's accumulator nor for another list. */
function columnNames({ verb, input }: Description, names: readonly string[]): readonly string[] {
  const { folds }: Verb = VERBS[verb];
  const ofItem = verb === "foldr" ? names.slice(0, -1) : names.slice(folds ? 1 : 0);
  return ofItem.slice(0, Math.max(1, ofItem.length - input.lists.length));
}

async function openRecords(
  input: Input,
  reading: Reading,
  rules: SplitOptions,
  { names, hint }: Consumer,
): Promise<Blocks> {
  const { records, hasHeader } = input;
  if (!records) return openItems(input, reading, rules);
  // Errors give line numbers, so the formats pass over empty lines themselves.
  const everyLine: SplitOptions = { terminator: rules.terminator, raw: rules.raw };
  const endsAtNul = rules.terminator === 0;
  if (records.format === "csv") {
    const columns = hasHeader ? names : undefined;
    return pickColumns(readCsv(await openText(input, reading), { names: columns, endsAtNul }), columns);
  }
  if (records.format === "jsonl") {
    const lines =
      endsAtNul && !isCutAlready(input)
        ? splitItems(nulsAsNewlines(await openText(input, reading)), { ...everyLine, terminator: 10 })
        : await openItems(input, reading, everyLine);
    const found = names.map(() => false);
    return watchKeys(readJsonLines(lines, names, found), names, found, hint);
  }
  const { separator } = records;
  if (!hasHeader) return splitFields(await openItems(input, reading, rules), separator);
  return pickColumns(tablesOfFields(await openItems(input, reading, everyLine), separator), names);
}

async function openText(input: Input, reading: Reading): Promise<AsyncIterable<Buffer>> {
  const chunks = await openBytes(input, reading);
  return isCutAlready(input) || input.raw ? chunks : decodeText(chunks);
}

/** JSON holds no NUL of its own, so `-0` can read both kinds of file. */
async function* nulsAsNewlines(chunks: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  for await (const chunk of chunks) {
    for (let at = chunk.indexOf(0); at >= 0; at = chunk.indexOf(0, at)) chunk[at] = 10;
    yield chunk;
  }
}

/** With several lists, a line number alone does not say where the fault is. */
async function* namingFaults(blocks: AsyncIterable<ItemBlock>, file: ByteString): AsyncGenerator<ItemBlock> {
  try {
    yield* blocks;
  } catch (error) {
    if (!(error instanceof FnshError) || error.message.includes(show(file))) throw error;
    throw new FnshError(`${show(file)}: ${error.message}`, error.status);
  }
}
