import { STDOUT } from "../run/events.js";
import type { VerbContext, VerbEvent } from "./events.js";
import { filter } from "./filter.js";
import { each, map } from "./map.js";
import type { VerbName } from "./table.js";

/** A verb that takes its list a part at a time, so that other threads can take some of the parts. */
export interface VerbInParts {
  read(context: VerbContext): AsyncGenerator<VerbEvent>;
  /** What it has gathered, as data that can go to another thread. */
  table?(): unknown;
  /** Takes the next part from the thread that has read it: what that printed, and its table. */
  merge(printed: Buffer, table: unknown): VerbEvent | undefined;
  finish?(): Iterable<VerbEvent>;
}

const IN_PARTS: Partial<Record<VerbName, (context: VerbContext) => VerbInParts>> = {
  map: () => ({ read: map, merge: asResults }),
  filter: () => ({ read: filter, merge: asResults }),
  each: () => ({ read: each, merge: (bytes) => ({ kind: "output", stream: STDOUT, bytes }) }),
};

export function worksInParts(name: VerbName): boolean {
  return name in IN_PARTS;
}

export function verbInParts(name: VerbName, context: VerbContext): VerbInParts {
  const open = IN_PARTS[name];
  if (!open) throw new Error(`${name} cannot work in parts`);
  return open(context);
}

function asResults(bytes: Buffer): VerbEvent | undefined {
  const list = { bytes, starts: Int32Array.of(0), ends: Int32Array.of(bytes.length - 1), count: 1 };
  return bytes.length === 0 ? undefined : { kind: "results", list, from: 0, to: 1, isTerminated: true };
}
