import { putElement } from "./arrays.js";
import type { Automaton } from "./automaton.js";
import { doubt, type Machine } from "./machine.js";

export interface Capturing {
  readonly automaton: Automaton;
  /** The positions inside each pair of brackets. None of these is repeated. */
  readonly groups: readonly number[];
  /** It has no `|` and no optional group. Of several ways to match, every library then takes the greedy one. */
  readonly isLinear: boolean;
}

/** The search may take quadratic time, so it is kept to texts of this length. */
const MAX_LENGTH = 4096;
/** For each byte of the match, the positions that may stand for it. */
const trail = new Int32Array(MAX_LENGTH);

/** Prints the leftmost longest match and its groups as an array, for a text that is known to match. */
export function putMatches(m: Machine, start: number, end: number, { automaton, groups, isLinear }: Capturing): void {
  if (end - start > MAX_LENGTH) doubt();
  let from = start;
  let length = longestMatch(m, from, end, automaton.firstAtStart | automaton.firstAnywhere, automaton);
  if (length === 0 && (automaton.acceptsAll || start === end)) doubt();
  while (length === 0) length = ++from < end ? longestMatch(m, from, end, automaton.firstAnywhere, automaton) : doubt();
  trail[length - 1] &= automaton.lastAnywhere | (from + length === end ? automaton.lastAtEnd : 0);
  narrowTrail(length, automaton.follow, isLinear);
  putElement(m, from, from + length);
  for (const group of groups) {
    let low = 0;
    while (low < length && (trail[low] & group) === 0) low++;
    let high = low;
    while (high < length && (trail[high] & group) !== 0) high++;
    putElement(m, from + low, from + high);
  }
}

function longestMatch({ bytes }: Machine, start: number, end: number, first: number, automaton: Automaton): number {
  const { positionsFor, follow, lastAnywhere, lastAtEnd } = automaton;
  let length = 0;
  for (let at = start, possible = first; at < end && possible !== 0; at++) {
    const matched = possible & positionsFor[bytes[at]];
    trail[at - start] = matched;
    if ((matched & (at + 1 === end ? lastAnywhere | lastAtEnd : lastAnywhere)) !== 0) length = at + 1 - start;
    possible = 0;
    for (let rest = matched; rest !== 0; rest &= rest - 1) possible |= follow[lowest(rest)];
  }
  return length;
}

/** Leaves one position for each byte: first go those that lead nowhere, then all but the earliest. */
function narrowTrail(length: number, follow: Int32Array, isLinear: boolean): void {
  for (let at = length - 2; at >= 0; at--) {
    for (let rest = trail[at]; rest !== 0; rest &= rest - 1) {
      if ((follow[lowest(rest)] & trail[at + 1]) === 0) trail[at] ^= rest & -rest;
    }
  }
  for (let at = 0, possible = -1; at < length; at++) {
    const choices = trail[at] & possible;
    trail[at] = choices & -choices;
    if (trail[at] !== choices && !isLinear) doubt();
    possible = follow[lowest(choices)];
  }
}

function lowest(positions: number): number {
  return 31 - Math.clz32(positions & -positions);
}
