import type { VerbContext, VerbEvent } from "./events.js";
import type { VerbName } from "./table.js";

/** `rename` needs more of a run than its outcomes, so it lives in src/jobs/rename/. */
type PlainVerb = Exclude<VerbName, "rename">;

type Implementation = (context: VerbContext) => AsyncGenerator<VerbEvent>;

const mapping = () => import("./map.js");
const filtering = () => import("./filter.js");
const folding = () => import("./fold/reduce.js");
const keying = () => import("./keys/verbs.js");

/** For each verb, the module that has a function of its name. A run loads only its own. */
const MODULES: { [Name in PlainVerb]: () => Promise<Record<Name, Implementation>> } = {
  map: mapping,
  each: mapping,
  filter: filtering,
  fold: folding,
  scan: folding,
  foldr: folding,
  first: filtering,
  any: filtering,
  all: filtering,
  takewhile: filtering,
  dropwhile: filtering,
  sortby: () => import("./sort/verb.js"),
  uniqby: keying,
  countby: keying,
  pipe: mapping,
};

export async function applyVerb<Name extends PlainVerb>(
  name: Name,
  context: VerbContext,
): Promise<AsyncGenerator<VerbEvent>> {
  const load: () => Promise<Record<Name, Implementation>> = MODULES[name];
  return (await load())[name](context);
}
