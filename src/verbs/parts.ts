import { STDOUT } from "../run/events.js";
import type { VerbContext, VerbEvent, VerbInParts } from "./events.js";
import { filter } from "./filter.js";
import { FirstItems } from "./keys/first-items.js";
import { countInParts } from "./keys/verbs.js";
import { each, map } from "./map.js";
import type { VerbName } from "./table.js";

const IN_PARTS: Partial<Record<VerbName, (context: VerbContext, isHelper: boolean) => VerbInParts>> = {
  map: () => ({ read: map, merge: asResults }),
  filter: () => ({ read: filter, merge: asResults }),
  each: () => ({ read: each, merge: (bytes) => ({ kind: "output", stream: STDOUT, bytes }) }),
  countby: countInParts,
  uniqby: (_, isHelper) => new FirstItems(isHelper),
};

export function verbInParts(name: VerbName, context: VerbContext, isHelper = false): VerbInParts {
  const open = IN_PARTS[name];
  if (!open) throw new Error(`${name} cannot work in parts`);
  return open(context, isHelper);
}

function asResults(bytes: Buffer): VerbEvent | undefined {
  const list = { bytes, starts: Int32Array.of(0), ends: Int32Array.of(bytes.length - 1), count: 1 };
  return bytes.length === 0 ? undefined : { kind: "results", list, from: 0, to: 1, isTerminated: true };
}
