import { mkdirSync, rmdirSync } from "node:fs";
import { show } from "../../argv/visible.js";
import { describeError, errorCode, FnshError } from "../../base/errors.js";
import { loadRenameNoReplace, type RenameNoReplace, systemPath } from "../../system/no-replace.js";
import { entryStats } from "./entries.js";
import type { Journal } from "./journal.js";
import type { Step } from "./steps.js";
import { splitPath } from "./tree.js";

const STEPS_BETWEEN_TURNS = 256;
/** A folder that was made stays if it has come to hold something else. */
const LEFT_ALONE = ["ENOTEMPTY", "EEXIST", "ENOENT", "ENOTDIR"];

/** Takes the steps that the journal has yet to record. */
export async function goForward(steps: readonly Step[], journal: Journal, signal: AbortSignal): Promise<void> {
  const rename = await loadRenameNoReplace(() => journal.record(journal.done, ">"));
  while (journal.done < steps.length) {
    if (journal.done % STEPS_BETWEEN_TURNS === 0) await heed(signal);
    const { from, to } = steps[journal.done];
    try {
      if (from === "") mkdirSync(systemPath(to));
      else rename(from, to);
    } catch (error) {
      throw cannot(from === "" ? `make the folder ${show(to)}` : `rename ${show(from)} to ${show(to)}`, error);
    }
    journal.record(journal.done + 1);
  }
  await heed(signal);
}

/** Takes back the steps that the journal has recorded, the last first. */
export async function goBack(steps: readonly Step[], journal: Journal, signal?: AbortSignal): Promise<void> {
  const rename = await loadRenameNoReplace(() => journal.record(journal.done, "<"));
  while (journal.done > 0) {
    if (journal.done % STEPS_BETWEEN_TURNS === 0) await heed(signal);
    journal.record(journal.done - 1);
    const step = steps[journal.done];
    const { from, to } = step;
    try {
      if (from === "") removeIfEmpty(to);
      else moveBack(step, rename);
    } catch (error) {
      // Both names may exist, and then the disk could not tell that this step is still done.
      journal.record(journal.done + 1);
      throw cannot(from === "" ? `remove the folder ${show(to)}` : `rename ${show(to)} back to ${show(from)}`, error);
    }
  }
}

function moveBack({ from, to }: Step, rename: RenameNoReplace): void {
  try {
    rename(to, from);
  } catch (error) {
    if (errorCode(error) !== "ENOENT" || !entryStats(to)) throw error;
    // The folder that the rename emptied has been removed since.
    mkdirSync(systemPath(splitPath(from)[0]), { recursive: true });
    rename(to, from);
  }
}

function removeIfEmpty(folder: string): void {
  try {
    rmdirSync(systemPath(folder));
  } catch (error) {
    if (!LEFT_ALONE.includes(errorCode(error) ?? "")) throw error;
  }
}

/** Signal handlers run only in a turn of the event loop. */
async function heed(signal: AbortSignal | undefined): Promise<void> {
  await new Promise(setImmediate);
  signal?.throwIfAborted();
}

function cannot(action: string, error: unknown): FnshError {
  return new FnshError(`cannot ${action}: ${describeError(error)}`);
}
