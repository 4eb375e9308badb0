import type { CharacterSet } from "./sets.js";

export type Positions = readonly number[];

/** A regular expression. Each of its characters is a position, and a state is the positions that may come next. */
export interface Automaton<Set extends CharacterSet = CharacterSet> {
  /** By position, what it matches. */
  readonly sets: readonly Set[];
  /** By position, those that may come next. */
  readonly follow: readonly Positions[];
  readonly firstAtStart: Positions;
  readonly firstAnywhere: Positions;
  readonly lastAtEnd: Positions;
  readonly lastAnywhere: Positions;
  readonly acceptsEmpty: boolean;
  readonly acceptsAll: boolean;
}
