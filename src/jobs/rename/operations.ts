import { show } from "../../argv/visible.js";
import { describeError, FnshError } from "../../base/errors.js";
import { removeEntry, systemPath } from "../../system/no-replace.js";
import type { History, StoredJournal } from "./history.js";
import { Journal, readSteps } from "./journal.js";
import { goBack, goForward } from "./perform.js";
import { planRenames } from "./plan.js";
import type { Rename } from "./problems.js";
import type { Step } from "./steps.js";
import { currentFolder } from "./tree.js";
import { planUndo } from "./undo-plan.js";

/** A rename or an undo that has passed its checks. */
export interface Operation {
  readonly changes: readonly Rename[];
  /** Only under the lock, which must have been held since the checks. */
  perform(signal: AbortSignal): Promise<void>;
}

/** The work stopped part of the way. The message says how things stand. */
export class Unfinished extends FnshError {}

/** After a failure or a stop it takes back what it has done. */
export function prepareRename(renames: readonly Rename[], history: History): Operation {
  const { changes, steps, folders } = planRenames(renames, history.folder);
  const perform = async (signal: AbortSignal): Promise<void> => {
    if (steps.length === 0) return;
    const earlier = history.of(folders[0]);
    let journal: Journal;
    try {
      journal = Journal.create(history.nextPath(), folders, steps);
    } catch (error) {
      throw history.cannotWrite(error);
    }
    try {
      await goForward(steps, journal, signal);
    } catch (error) {
      const cause = signal.aborted ? "stopped" : describeError(error);
      await goBack(steps, journal).catch((second) => {
        throw new Unfinished(`${cause}; then ${describeError(second)}; "fnsh rename --undo" takes back the rest`);
      });
      history.remove(journal.path);
      throw new Unfinished(`${cause}; every file has its old name`);
    } finally {
      journal.close();
    }
    history.removeSuperseded(earlier);
    history.removeOldest();
  };
  return { changes, perform };
}

/** After a failure or a stop, the next undo goes on from there. */
export function prepareUndo(history: History): Operation {
  const [last, ...earlier] = history.of(currentFolder());
  if (!last) throw new FnshError("there is no rename to undo in this folder");
  const steps = stepsOf(last);
  const { changes, done, leftOver } = planUndo(steps, last.head);
  const perform = async (signal: AbortSignal): Promise<void> => {
    const journal = new Journal(last.path, done);
    try {
      history.removeSuperseded(earlier);
      if (leftOver) removeEntry(systemPath(leftOver));
      journal.record(done);
      await goBack(steps, journal, signal);
    } catch (error) {
      const cause = signal.aborted ? "stopped" : describeError(error);
      throw new Unfinished(`${cause}; "fnsh rename --undo" takes back the rest`);
    } finally {
      journal.close();
    }
    history.remove(last.path);
  };
  return { changes, perform };
}

function stepsOf({ path }: StoredJournal): Step[] {
  try {
    return readSteps(path);
  } catch (error) {
    throw new FnshError(`cannot use the journal ${show(path)}: ${describeError(error)}`);
  }
}
