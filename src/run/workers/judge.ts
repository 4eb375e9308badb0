import { indexAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import type { Refusal } from "../../lambda/proof/screen.js";
import type { Guardian } from "../../system/guardian.js";
import type { Consequence } from "../policy.js";
import type { PoolSettings } from "./settings.js";
import { precedes, type Task } from "./tasks/task.js";

/** Decides whether an item may run, whether its try has failed, and what that means for the rest of the run. */
export class Judge {
  /** The earliest task that has given the verb an answer. */
  private settledBy: Task | undefined;

  constructor(private readonly settings: PoolSettings) {}

  /** No item after an answer starts. Earlier ones that were taken back from a batch must, as they may have a better one. */
  isNeeded(task: Task): boolean {
    return !this.settledBy || precedes(task, this.settledBy);
  }

  /** The first of the task's items that must not run. Without one, its files are made ready. */
  refusalIn(task: Task, guardian: Guardian | undefined): Refusal | undefined {
    const refusal = this.settings.verdicts.screen?.(task.block, task.from, task.to);
    if (refusal) return refusal;
    const fault = this.settings.files?.begin(indexOf(task), guardian);
    return fault === undefined ? undefined : { position: task.from, fault };
  }

  /** An item that has not made its files has failed. */
  withFilesChecked(task: Task, outcomes: Outcomes): Outcomes {
    const { statuses, faults, from } = outcomes;
    const fault = statuses[from] === 0 && !faults ? this.settings.files?.confirm(indexOf(task)) : undefined;
    if (fault === undefined) return outcomes;
    statuses[from] = 1;
    return { ...outcomes, faults: new Map([[from, fault]]) };
  }

  /** Renames the files that a try has left unfinished, and gives the lines that say so. */
  abandonFiles(task: Task): string | undefined {
    return this.settings.files?.end(indexOf(task));
  }

  accept(task: Task, outcomes: Outcomes): Consequence {
    const { policy, observer, verdicts } = this.settings;
    const { statuses, from, to } = outcomes;
    observer.onFinished?.(outcomes, task.hasPrinted);
    if (verdicts.settles && this.isNeeded(task) && statuses.subarray(from, to).some(verdicts.settles))
      this.settledBy = task;
    return this.hasFailed(outcomes) ? policy.countFailure("happened") : "none";
  }

  /** Wherever a failure has consequences, a task is one item. */
  hasFailed({ statuses, faults, from }: Outcomes): boolean {
    return faults !== undefined || this.settings.verdicts.fails(statuses[from]);
  }
}

/** With files, a task is one item. */
function indexOf({ block, from }: Task): number {
  return indexAt(block, from);
}
