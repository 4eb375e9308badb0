import { putElement } from "./arrays.js";
import { decode } from "./characters.js";
import { bailOut, type Machine } from "./machine.js";
import { type CharacterSet, hasCharacter } from "./sets.js";

/** An automaton in which each number has one bit for a position. */
export interface Capturing {
  /** By byte, the positions that match it. */
  readonly positionsFor: Int32Array;
  /** By position, if text is read as UTF-8. */
  readonly sets?: readonly CharacterSet[];
  readonly follow: Int32Array;
  readonly firstAtStart: number;
  readonly firstAnywhere: number;
  readonly lastAtEnd: number;
  readonly lastAnywhere: number;
  readonly acceptsAll: boolean;
  /** The positions inside each pair of brackets. None of these is repeated. */
  readonly groups: readonly number[];
  /** It has no `|` and no optional group. Of several ways to match, every library then takes the greedy one. */
  readonly isLinear: boolean;
}

/** The search may take quadratic time, so it is kept to texts of this length. */
const MAX_LENGTH = 4096;
/** For each character of the match, the positions that may stand for it, and where it starts. */
const path = new Int32Array(MAX_LENGTH);
const starts = new Int32Array(MAX_LENGTH + 1);

/** Prints the leftmost longest match and its groups as an array, for a text that is known to match. */
export function putMatches(m: Machine, start: number, end: number, automaton: Capturing): void {
  const { groups, isLinear } = automaton;
  if (end - start > MAX_LENGTH) bailOut();
  let from = start;
  let length = longestMatch(m, from, end, automaton.firstAtStart | automaton.firstAnywhere, automaton);
  if (length === 0 && (automaton.acceptsAll || start === end)) bailOut();
  while (length === 0) {
    from = starts[1];
    length = from < end ? longestMatch(m, from, end, automaton.firstAnywhere, automaton) : bailOut();
  }
  path[length - 1] &= automaton.lastAnywhere | (starts[length] === end ? automaton.lastAtEnd : 0);
  narrowPath(length, automaton.follow, isLinear);
  putElement(m, from, starts[length]);
  for (const group of groups) {
    let low = 0;
    while (low < length && (path[low] & group) === 0) low++;
    let high = low;
    while (high < length && (path[high] & group) !== 0) high++;
    putElement(m, starts[low], starts[high]);
  }
}

/** Gives its length in characters. */
function longestMatch(m: Machine, start: number, end: number, first: number, automaton: Capturing): number {
  const { positionsFor, sets, follow, lastAnywhere, lastAtEnd } = automaton;
  const { bytes } = m;
  let length = 0;
  starts[0] = start;
  starts[1] = end;
  for (let count = 0, at = start, possible = first; at < end && possible !== 0; ) {
    let matched = 0;
    if (bytes[at] < 0x80 || !sets) matched = possible & positionsFor[bytes[at++]];
    else {
      const code = decode(m, at, end);
      at = m.end;
      for (let rest = possible; rest !== 0; rest &= rest - 1)
        if (hasCharacter(sets[lowest(rest)], code)) matched |= rest & -rest;
    }
    path[count++] = matched;
    starts[count] = at;
    if ((matched & (at === end ? lastAnywhere | lastAtEnd : lastAnywhere)) !== 0) length = count;
    possible = 0;
    for (let rest = matched; rest !== 0; rest &= rest - 1) possible |= follow[lowest(rest)];
  }
  return length;
}

/** Leaves one position for each character: first go those that lead nowhere, then all but the earliest. */
function narrowPath(length: number, follow: Int32Array, isLinear: boolean): void {
  for (let at = length - 2; at >= 0; at--) {
    for (let rest = path[at]; rest !== 0; rest &= rest - 1) {
      if ((follow[lowest(rest)] & path[at + 1]) === 0) path[at] ^= rest & -rest;
    }
  }
  for (let at = 0, possible = -1; at < length; at++) {
    const choices = path[at] & possible;
    path[at] = choices & -choices;
    if (path[at] !== choices && !isLinear) bailOut();
    possible = follow[lowest(choices)];
  }
}

function lowest(positions: number): number {
  return 31 - Math.clz32(positions & -positions);
}
