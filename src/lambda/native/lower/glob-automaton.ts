import type { Automaton } from "../runtime/automaton.js";
import { ANY_BYTE, type ByteSet } from "./brackets.js";

const MAX_POSITIONS = 30;
/** Unlike `?`, it does not matter to a star what a character is. */
const STAR: ByteSet = { ...ANY_BYTE, reachesPastAscii: false };

/** A glob, given as the sets between its stars, as an automaton. It has at least one set. */
export function globAutomaton(
  segments: readonly (readonly ByteSet[])[],
): { automaton: Automaton; sets: ByteSet[] } | undefined {
  // A star at either end is the lack of an anchor.
  const isAtStart = segments[0].length > 0;
  const isAtEnd = segments[segments.length - 1].length > 0;
  const sets = segments
    .filter((segment) => segment.length > 0)
    .flatMap((each, at) => (at > 0 ? [STAR, ...each] : each));
  if (sets.length > MAX_POSITIONS) return undefined;
  const last = 1 << (sets.length - 1);
  const positionsFor = new Int32Array(256);
  const follow = new Int32Array(sets.length);
  for (const [position, member] of sets.entries()) {
    const bit = 1 << position;
    for (let byte = 0; byte < 256; byte++) if (member.set[byte]) positionsFor[byte] |= bit;
    if (bit !== last) follow[position] = bit << 1;
    if (member === STAR) follow[position] |= bit;
    if (sets[position + 1] === STAR) follow[position] |= bit << 2;
  }
  const automaton = {
    positionsFor,
    follow,
    firstAtStart: isAtStart ? 1 : 0,
    firstAnywhere: isAtStart ? 0 : 1,
    lastAtEnd: isAtEnd ? last : 0,
    lastAnywhere: isAtEnd ? 0 : last,
    acceptsEmpty: false,
    acceptsAll: false,
  };
  return { automaton, sets };
}
