import type { VerbContext, VerbEvent } from "./events.js";
import { all, any, dropwhile, filter, first, takewhile } from "./filter.js";
import { fold, foldr, scan } from "./fold/reduce.js";
import { countby, uniqby } from "./keys/verbs.js";
import { each, map, pipe } from "./map.js";
import { sortby } from "./sort/verb.js";
import type { VerbName } from "./table.js";

/** `rename` needs more of a run than its outcomes, so it lives in src/jobs/rename/. */
type PlainVerb = Exclude<VerbName, "rename">;

const IMPLEMENTATIONS: Record<PlainVerb, (context: VerbContext) => AsyncGenerator<VerbEvent>> = {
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

export function applyVerb(name: PlainVerb, context: VerbContext): AsyncGenerator<VerbEvent> {
  return IMPLEMENTATIONS[name](context);
}
