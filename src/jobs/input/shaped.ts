import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError } from "../../base/errors.js";
import type { ItemBlock } from "../../base/item-block.js";
import { parseShape, type Shape } from "../../cli/verb/input/shape.js";
import { type Request, terminatorOf } from "../../cli/verb/request.js";
import { cross, zip } from "../../items/combine.js";
import { readCsv } from "../../items/csv/read.js";
import { decodeText } from "../../items/encoding/decode.js";
import { rowsOfFields, splitFields } from "../../items/fields.js";
import { groupByRoom } from "../../items/groups/batch.js";
import { commandRoom } from "../../items/groups/command-room.js";
import { groupByCount } from "../../items/groups/counted.js";
import { pickColumns } from "../../items/header.js";
import { readJsonLines } from "../../items/jsonl.js";
import { type SplitOptions, splitItems } from "../../items/lines/split.js";
import { cutBlocks } from "../../items/pipe-blocks.js";
import { blocksOfRows } from "../../items/rows.js";
import type { Blocks } from "../../run/events.js";
import { VERBS, type Verb } from "../../verbs/table.js";
import { openBytes, openChunks, openItems, pausing, type Reading, rulesOf } from "./source.js";

/** What the items are for. */
export interface Consumer {
  /** The lambda's named parameters. */
  readonly names: readonly string[];
  /** The number of workers in all. */
  readonly jobs: number;
}

const BATCH_PATIENCE_MS = 1000;

/** A list that is cut into records, joined with other lists, and gathered into groups, in that order. */
export async function openShapedInput(request: Request, given: Reading, { names, jobs }: Consumer): Promise<Blocks> {
  const shape = parseShape(request);
  const terminator = terminatorOf(request);
  const isBatched = request.options.has("batch");
  // A batch's timer cannot run during a blocking read.
  const reading = isBatched ? { ...given, blocking: false } : given;
  if (shape.blockBytes) return cutBlocks(await openBytes(request, reading), shape.blockBytes, terminator);

  let blocks = await openRecords(request, reading, shape, columnNames(request, names, shape));
  for (const { name, value: file } of shape.lists) {
    const others = namingFaults(splitItems(await openChunks(file, reading), rulesOf(request)), file);
    blocks = (name === "zip" ? zip : cross)(blocks, others, show(file));
  }
  if (shape.groupSize) return groupByCount(blocks, shape.groupSize, terminator);
  if (!isBatched) return blocks;
  const bytes = commandRoom(process.env);
  const batches = groupByRoom(blocks, { bytes, jobs, terminator, patienceMs: BATCH_PATIENCE_MS });
  return given.blocking ? pausing(batches, given.beforeRead) : batches;
}

/** The names that stand neither for a fold's accumulator nor for another list. */
function columnNames({ verb }: Request, names: readonly string[], { lists }: Shape): readonly string[] {
  const { folds }: Verb = VERBS[verb];
  const ofItem = verb === "foldr" ? names.slice(0, -1) : names.slice(folds ? 1 : 0);
  return ofItem.slice(0, Math.max(1, ofItem.length - lists.length));
}

async function openRecords(
  request: Request,
  reading: Reading,
  { separator }: Shape,
  names: readonly string[],
): Promise<Blocks> {
  const { options } = request;
  const rules = rulesOf(request);
  // Errors give line numbers, so the formats pass over empty lines themselves.
  const everyLine: SplitOptions = { terminator: rules.terminator, raw: rules.raw };
  const endsAtNul = rules.terminator === 0;
  const hasHeader = options.has("header");
  if (options.has("csv")) {
    const rows = readCsv(await openText(request, reading), { names: hasHeader ? names : undefined, endsAtNul });
    return blocksOfRows(hasHeader ? pickColumns(rows, names) : rows);
  }
  if (options.has("jsonl")) {
    const lines =
      endsAtNul && !request.items
        ? splitItems(nulsAsNewlines(await openText(request, reading)), { ...everyLine, terminator: 10 })
        : await openItems(request, reading, everyLine);
    return blocksOfRows(readJsonLines(lines, names));
  }
  if (separator === undefined) return openItems(request, reading, rules);
  if (!hasHeader) return splitFields(await openItems(request, reading, rules), separator);
  return blocksOfRows(pickColumns(rowsOfFields(await openItems(request, reading, everyLine), separator), names));
}

async function openText(request: Request, reading: Reading): Promise<AsyncIterable<Buffer>> {
  const chunks = await openBytes(request, reading);
  return request.items || request.options.has("raw") ? chunks : decodeText(chunks);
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
