import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import type { Blocks } from "../../base/item-block.js";
import { cross, zip } from "../../items/combine.js";
import { groupByRoom } from "../../items/groups/batch.js";
import { commandRoom } from "../../items/groups/command-room.js";
import { groupByCount } from "../../items/groups/counted.js";
import { splitItems } from "../../items/lines/split.js";
import { VERBS, type Verb } from "../../verbs/table.js";
import type { Description } from "../description.js";
import { inTurn, namingFaults } from "./files.js";
import { openRecords } from "./records.js";
import { type Consumer, openChunks, pausing, type Reading, rulesOf } from "./source.js";

const BATCH_WAIT_MS = 1000;

/** A list that is cut into records, joined with other lists, and gathered into groups, in that order. */
export async function openShapedInput(description: Description, given: Reading, consumer: Consumer): Promise<Blocks> {
  const { input } = description;
  const { terminator, grouping } = input;
  const rules = rulesOf(description);
  // A batch's timer cannot run during a blocking read.
  const reading = grouping?.by === "room" ? { ...given, blocking: false } : given;
  const picker = { ...consumer, names: columnNames(description, consumer.names) };
  const openFile = (path: ByteString): Promise<Blocks> =>
    openRecords({ ...input, source: { kind: "file", path } }, reading, rules, picker);
  let blocks =
    input.files.length > 1 ? inTurn(input.files, openFile) : await openRecords(input, reading, rules, picker);
  for (const { joining, path } of input.lists) {
    const others = namingFaults(splitItems(await openChunks(path, reading), rules), path);
    blocks = { zip, cross }[joining](blocks, others, show(path));
  }
  if (!grouping || grouping.by === "bytes") return blocks;
  if (grouping.by === "count") return groupByCount(blocks, grouping.size, terminator);
  const bytes = commandRoom(process.env);
  const batches = groupByRoom(blocks, { bytes, jobs: consumer.jobs, terminator, patienceMs: BATCH_WAIT_MS });
  return given.blocking ? pausing(batches, given.beforeRead) : batches;
}

/** The names that stand neither for a fold's accumulator nor for another list or a written file. */
function columnNames({ verb, input, files, lambda }: Description, names: readonly string[]): readonly string[] {
  const { folds }: Verb = VERBS[verb];
  const ofItem = verb === "foldr" ? names.slice(0, -1) : names.slice(folds ? 1 : 0);
  const goesPastNames = new RegExp(`\\$\\{?${names.length + 1}`).test(lambda.source);
  return ofItem.slice(0, Math.max(1, ofItem.length - input.lists.length - (goesPastNames ? 0 : files.writes.length)));
}
