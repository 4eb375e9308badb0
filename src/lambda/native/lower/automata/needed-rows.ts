import type { Automaton } from "../../runtime/automaton.js";
import { type ByteRange, MAX_RANGES } from "../../runtime/prefilter.js";
import type { ByteSet } from "../brackets.js";

/** Bytes that follow each other in every match that reaches the position `first`. */
export interface Row {
  readonly first: number;
  readonly ranges: readonly ByteRange[];
  /** It holds only for ASCII text. */
  readonly needsAscii: boolean;
  /** Text that has it matches. */
  readonly suffices: boolean;
  /** How much it narrows the search, where a fixed byte counts 7. */
  readonly bits: number;
}

/** One position's set, widened to a range. */
interface Place extends ByteRange {
  readonly needsAscii: boolean;
  readonly isExact: boolean;
}

/** Rows of which every match has one, chosen to spare the automaton the most work. */
export function neededRows(automaton: Automaton<ByteSet>): Row[] {
  if (automaton.acceptsAll || automaton.acceptsEmpty) return [];
  const worth = ({ suffices, bits, needsAscii }: Row): number => (suffices ? 1000 : 0) + (needsAscii ? bits / 2 : bits);
  const best = rowsOf(automaton).sort((one, other) => worth(other) - worth(one));
  const enough = best.findIndex((_, last) => !canAvoid(automaton, best.slice(0, last + 1)));
  let chosen = best.slice(0, enough + 1);
  for (const row of chosen.toReversed()) {
    const others = chosen.filter((other) => other !== row);
    if (!canAvoid(automaton, others)) chosen = others;
  }
  return chosen;
}

function rowsOf(automaton: Automaton<ByteSet>): Row[] {
  const { sets, follow, firstAnywhere, lastAtEnd, lastAnywhere } = automaton;
  const mustGoOn = (position: number): boolean =>
    follow[position].join() === `${position + 1}` && !lastAtEnd.includes(position) && !lastAnywhere.includes(position);
  const places = sets.map(placeOf);
  const rows: Row[] = [];
  for (const first of sets.keys()) {
    let last = first;
    while (last + 1 - first < MAX_RANGES && mustGoOn(last)) last++;
    const row = places.slice(first, last + 1);
    rows.push(rowOf(first, row, firstAnywhere.includes(first) && lastAnywhere.includes(last)));
    const wide = row.findIndex(({ needsAscii }) => needsAscii);
    if (wide > 0) rows.push(rowOf(first, row.slice(0, wide), false));
  }
  return rows;
}

function placeOf({ set, reachesPastAscii }: ByteSet): Place {
  const members = reachesPastAscii ? set.subarray(0, 0x80) : set;
  const [low, high] = [members.indexOf(1), members.lastIndexOf(1)].map((byte) => Math.max(0, byte));
  return { low, high, needsAscii: reachesPastAscii, isExact: !members.subarray(low, high + 1).includes(0) };
}

function rowOf(first: number, ranges: readonly Place[], isWholeMatch: boolean): Row {
  return {
    first,
    ranges,
    needsAscii: ranges.some(({ needsAscii }) => needsAscii),
    suffices: isWholeMatch && ranges.every(({ isExact }) => isExact),
    bits: ranges.reduce((sum, { low, high }) => sum + Math.log2(0x80 / (high - low + 1)), 0),
  };
}

/** Some match does without these rows. */
function canAvoid(automaton: Automaton, rows: readonly Row[]): boolean {
  const { follow, firstAtStart, firstAnywhere, lastAtEnd, lastAnywhere } = automaton;
  const avoided = new Set(rows.map(({ first }) => first));
  const reached = new Set([...firstAtStart, ...firstAnywhere]);
  // A set grows while it is read.
  for (const position of reached) if (!avoided.has(position)) for (const next of follow[position]) reached.add(next);
  return [...lastAtEnd, ...lastAnywhere].some((last) => !avoided.has(last) && reached.has(last));
}
