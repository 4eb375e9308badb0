import type { Automaton } from "../../runtime/automaton.js";
import { type ByteRange, MAX_RANGES } from "../../runtime/marks.js";
import type { ByteSet } from "../brackets.js";

/** Bytes in a row that are part of every match. */
export interface NeededRow {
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

/** The row that spares the automaton the most work. */
export function neededRow(automaton: Automaton<ByteSet>): NeededRow | undefined {
  if (automaton.acceptsAll || automaton.acceptsEmpty) return undefined;
  const { sets, follow, firstAnywhere, lastAtEnd, lastAnywhere } = automaton;
  const mustGoOn = (position: number): boolean =>
    follow[position].join() === `${position + 1}` && !lastAtEnd.includes(position) && !lastAnywhere.includes(position);
  const places = sets.map(placeOf);
  const rows: NeededRow[] = [];
  for (const first of sets.keys()) {
    if (canAvoid(automaton, first)) continue;
    let last = first;
    while (last + 1 - first < MAX_RANGES && mustGoOn(last)) last++;
    const row = places.slice(first, last + 1);
    rows.push(rowOf(row, firstAnywhere.includes(first) && lastAnywhere.includes(last)));
    const wide = row.findIndex(({ needsAscii }) => needsAscii);
    if (wide > 0) rows.push(rowOf(row.slice(0, wide), false));
  }
  const worth = ({ suffices, bits, needsAscii }: NeededRow): number =>
    suffices ? Number.MAX_VALUE : needsAscii ? bits / 2 : bits;
  return rows.sort((one, other) => worth(other) - worth(one))[0];
}

function placeOf({ set, reachesPastAscii }: ByteSet): Place {
  const members = reachesPastAscii ? set.subarray(0, 0x80) : set;
  const [low, high] = [members.indexOf(1), members.lastIndexOf(1)].map((byte) => Math.max(0, byte));
  return { low, high, needsAscii: reachesPastAscii, isExact: !members.subarray(low, high + 1).includes(0) };
}

function rowOf(ranges: readonly Place[], isWholeMatch: boolean): NeededRow {
  return {
    ranges,
    needsAscii: ranges.some(({ needsAscii }) => needsAscii),
    suffices: isWholeMatch && ranges.every(({ isExact }) => isExact),
    bits: ranges.reduce((sum, { low, high }) => sum + Math.log2(0x80 / (high - low + 1)), 0),
  };
}

/** Some match does without this position. */
function canAvoid(
  { follow, firstAtStart, firstAnywhere, lastAtEnd, lastAnywhere }: Automaton,
  avoided: number,
): boolean {
  const reached = new Set([...firstAtStart, ...firstAnywhere]);
  // A set grows while it is read.
  for (const position of reached) if (position !== avoided) for (const next of follow[position]) reached.add(next);
  return [...lastAtEnd, ...lastAnywhere].some((last) => last !== avoided && reached.has(last));
}
