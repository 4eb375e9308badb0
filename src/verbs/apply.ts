import { predicateFailed } from "../run/controls.js";
import type { Job } from "../run/plan.js";
import type { VerbContext, VerbEvent } from "./events.js";
import { all, any, dropwhile, filter, first, takewhile } from "./filter.js";
import { fold, foldr, scan } from "./fold/reduce.js";
import { countby, sortby, uniqby } from "./keys.js";
import { each, map, pipe } from "./map.js";
import { VERBS, type Verb, type VerbName } from "./table.js";

const IMPLEMENTATIONS: Record<VerbName, (context: VerbContext) => AsyncGenerator<VerbEvent>> = {
  map,
  each,
  filter,
  fold,
  scan,
  foldr,
  first,
  any,
  all,
  takewhile,
  dropwhile,
  sortby,
  uniqby,
  countby,
  pipe,
};

export function applyVerb(name: VerbName, context: VerbContext): AsyncGenerator<VerbEvent> {
  return IMPLEMENTATIONS[name](context);
}

/** What a verb asks of the back end. */
export function needsOf(
  name: VerbName,
  { FNSH_NATIVE }: Readonly<Record<string, string | undefined>>,
): Pick<Job, "yields" | "settles" | "fullPrecision" | "isPipeline" | "needsShell"> {
  const { yields, settledBy }: Verb = VERBS[name];
  // `all` goes on after a failure, which is no answer.
  const settles = (status: number): boolean =>
    (status === 0) === settledBy && !(name === "all" && predicateFailed(status));
  return {
    yields,
    settles: settledBy === undefined ? undefined : settles,
    fullPrecision: name === "sortby",
    isPipeline: name === "pipe",
    needsShell:
      name === "pipe" ? "the stages of a pipeline are processes" : FNSH_NATIVE === "0" ? "FNSH_NATIVE is 0" : undefined,
  };
}
