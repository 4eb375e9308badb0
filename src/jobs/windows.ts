import { notOnWindows } from "../base/windows.js";
import type { Plan } from "../run/plan.js";
import type { Description } from "./description.js";

export function refuseOptions({ verb, files, announces, readsTerminal }: Description): void {
  if (announces === "ask" || readsTerminal) throw notOnWindows(`${readsTerminal ? "--tty" : "--ask"} needs a shell`);
  // The checks against losing a file know only POSIX paths, so not even a dry run would be right.
  if (verb === "rename") throw notOnWindows("rename needs POSIX paths");
  if (files.writes.length > 0) throw notOnWindows("--writes needs POSIX paths");
}

/** Comes before the run has read an item or opened its log. */
export function refuseProcesses(plan: Plan): void {
  if (plan.backEnd === "processes") throw notOnWindows(`the lambda needs a shell (${plan.reason})`);
  if (plan.backEnd === "arithmetic" && plan.operands) refuseProcesses(plan.operands);
}
