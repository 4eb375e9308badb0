import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import type { Blocks } from "../../base/item-block.js";
import { cross, zip } from "../../items/combine.js";
import { groupByRoom } from "../../items/groups/batch.js";
import { commandRoom } from "../../items/groups/command-room.js";
import { groupByCount } from "../../items/groups/counted.js";
import { splitItems } from "../../items/lines/split.js";
import { splitNames } from "../../lambda/parse.js";
import type { Description, Source } from "../description.js";
import { inTurn, namingFaults } from "./files.js";
import { doubtfulRecords, inOrder, skippedRecords } from "./record-reports.js";
import { openRecords } from "./records.js";
import { namesOfItem, restNamesOf } from "./rest-names.js";
import { type Consumer, openBytes, pausing, type Reading, rulesOf } from "./source.js";

const BATCH_WAIT_MS = 1000;

/** A list that is cut into records, joined with other lists, and gathered into groups, in that order. */
export async function openShapedInput(description: Description, given: Reading, consumer: Consumer): Promise<Blocks> {
  const { input } = description;
  const { terminator, grouping } = input;
  const rules = rulesOf(description);
  // A batch's timer cannot run during a blocking read.
  const reading = grouping?.by === "room" ? { ...given, blocking: false } : given;
  let blocks = await openAllRecords(description, reading, consumer);
  for (const { joining, path } of input.lists) {
    const others = namingFaults(
      splitItems(await openBytes({ source: { kind: "file", path }, terminator }, reading), rules),
      path,
    );
    blocks = { zip, cross }[joining](blocks, others, show(path));
  }
  if (!grouping || grouping.by === "bytes") return blocks;
  if (grouping.by === "count") return groupByCount(blocks, grouping.size, terminator);
  const bytes = commandRoom(process.env);
  const batches = groupByRoom(blocks, { bytes, jobs: consumer.jobs, terminator, patienceMs: BATCH_WAIT_MS });
  return given.blocking ? pausing(batches, given.beforeRead) : batches;
}

/** The records of each file in turn, with reports of those that are bad or in doubt. */
async function openAllRecords(description: Description, reading: Reading, consumer: Consumer): Promise<Blocks> {
  const { input } = description;
  const picker = { ...consumer, ...restNamesOf(description), names: columnNames(description, consumer.names) };
  const warn = inOrder(consumer.warn);
  const skipped = input.skipsBad ? skippedRecords(warn) : undefined;
  const doubtful = doubtfulRecords(warn);
  const open = (source: Source, file?: ByteString): Promise<Blocks> => {
    const onRemark = reading.feed?.onRemark;
    const listeners = { onBad: skipped?.listenerFor(file, onRemark), onDoubt: doubtful.listenerFor(file, onRemark) };
    return openRecords({ ...input, source }, reading, rulesOf(description), { ...picker, ...listeners });
  };
  const blocks =
    input.files.length > 1
      ? inTurn(input.files, (path) => open({ kind: "file", path }, path))
      : await open(input.source);
  return input.records ? doubtful.during(skipped?.during(blocks) ?? blocks) : blocks;
}

/** The names that stand neither for a fold's accumulator nor for another list or a written file. */
function columnNames({ verb, input, files, lambda }: Description, names: readonly string[]): readonly string[] {
  const ofItem = namesOfItem(verb, names);
  const { rest } = splitNames(lambda.source);
  if (rest) return ofItem.slice(0, ofItem.indexOf(rest) + 1);
  const goesPastNames = new RegExp(`\\$\\{?${names.length + 1}`).test(lambda.source);
  return ofItem.slice(0, Math.max(1, ofItem.length - input.lists.length - (goesPastNames ? 0 : files.writes.length)));
}
