import { fstatSync, type Stats, statSync } from "node:fs";
import { toBuffer } from "../../base/bytes.js";
import { findCaptures } from "../../lambda/captures.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { usesProcesses } from "../../run/plan.js";
import type { VerbName } from "../../verbs/table.js";
import type { Description } from "../description.js";
import type { PlannedRun } from "../planned.js";

/** One thread is through with less before a second has started. */
export const BYTES_FOR_A_THREAD = 24 * 1024 * 1024;

/** Those of src/verbs/parts.ts, which a small run need not load. */
const VERBS_IN_PARTS: readonly VerbName[] = ["map", "each", "filter", "countby", "uniqby"];

/** Why a run has only one thread, however large its file. */
export function whyOneThread({ description, plans, job }: PlannedRun): string | undefined {
  const { verb, input, placement, controls, log } = description;
  const reasons = [
    plans.some(usesProcesses) && "a lambda is not native",
    placement.limitsThreads && placement.jobs === 1 && "-j is 1",
    !VERBS_IN_PARTS.includes(verb) && `${verb} needs the whole list in one place`,
    input.isKeyed && "--by needs the whole list in one place",
    plans.some(({ lambda }) => mayReadIndex(lambda, job.scope)) && "$FNSH_INDEX counts all earlier items",
    (input.source.kind !== "file" || input.files.length > 1 || input.lists.length > 0) && "the list is not one file",
    (input.grouping || input.delimiter !== undefined || input.records?.format === "json") && "an item is not a line",
    (log.path !== undefined || controls.tags || controls.isLive || controls.startGapMs) && "each item is watched",
  ];
  return reasons.find((reason) => typeof reason === "string");
}

function mayReadIndex(lambda: Lambda, scope: Scope): boolean {
  const functions = findCaptures(lambda, scope).functions.map((name) => scope.functions.get(name));
  return [lambda.source, ...functions].some((code) => code?.includes("FNSH_INDEX"));
}

export function describeThreads(planned: PlannedRun): string {
  const reason = whyOneThread(planned);
  if (reason) return `one, since ${reason}`;
  const most = planned.description.placement.limitsThreads ? "as many as -j and the cores allow" : "one for each core";
  return `${most}, if the list is a regular file of over ${(2 * BYTES_FOR_A_THREAD) / 2 ** 20} MiB and takes long enough`;
}

/** For tests: every file is cut into ranges of this size, and the run says how many of them helpers have read. */
export function forcedRangeBytes(): number | undefined {
  return Number(process.env.FNSH_RANGE_BYTES) || undefined;
}

export function isLargeFile({ input: { source } }: Description): boolean {
  if (source.kind !== "file") return false;
  try {
    const stats: Stats = source.path === "-" ? fstatSync(0) : statSync(toBuffer(source.path));
    return stats.isFile() && stats.size > (forcedRangeBytes() ?? 2 * BYTES_FOR_A_THREAD);
  } catch {
    // Reading it will say what is wrong.
    return false;
  }
}
