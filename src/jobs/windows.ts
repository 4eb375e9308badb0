import { notOnWindows } from "../base/windows.js";
import type { Plan } from "../run/plan.js";
import type { Description } from "./description.js";

/** Their checks against losing a file know only POSIX paths, so not even a dry run would be right. */
export function refuseFileChanges({ verb, files }: Description): void {
  if (verb === "rename") throw notOnWindows("rename needs POSIX paths");
  if (files.writes.length > 0) throw notOnWindows("--writes needs POSIX paths");
}

/** Comes before the run has read an item or opened its log. */
export function refuseProcesses(plan: Plan): void {
  if (plan.backEnd === "processes") throw notOnWindows(`the lambda needs a shell (${plan.reason})`);
  if (plan.backEnd === "arithmetic" && plan.operands) refuseProcesses(plan.operands);
}
