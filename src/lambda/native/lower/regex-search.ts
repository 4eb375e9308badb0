import { type Argument, compute, number, type Scalar, type Text } from "../ir.js";
import type { Automaton } from "../runtime/automaton.js";
import { Dfa } from "../runtime/dfa.js";
import { Marks } from "../runtime/marks.js";
import type { ByteSet } from "./brackets.js";
import type { Context } from "./context.js";
import { neededRow } from "./needed-row.js";

/** What a row must narrow the search by to pay for its marks. */
const LEAST_BITS = { anchored: 14, free: 3 };

/** The quickest test of whether an automaton, with these sets at its positions, matches in a checked subject. */
export function searchWith(automaton: Automaton, sets: readonly ByteSet[], subject: Text, { traits }: Context): Scalar {
  const isUtf8 = sets.some((set) => set.reachesPastAscii) && traits.readsUtf8();
  // Read from an anchor, most subjects are decided within a few bytes.
  const isAtStart = automaton.firstAnywhere === 0;
  const isBackward = !isAtStart && automaton.lastAnywhere === 0;
  const dfa = new Dfa(isBackward ? reversed(automaton) : automaton, isUtf8 ? sets : undefined);
  const search: Argument[] = [subject, { kind: "data", value: dfa }, number(isBackward ? -1 : 1)];
  const mayBeLong = automaton.follow.some((next, position) => (next & ((2 << position) - 1)) !== 0);
  const isAnchored = isAtStart || isBackward;
  const row = isAnchored && !mayBeLong ? undefined : neededRow(automaton, sets);
  if (!row || (!row.suffices && row.bits < (isAnchored ? LEAST_BITS.anchored : LEAST_BITS.free)))
    return compute("accepts", ...search);
  const marks = new Marks(row.ranges, row.needsAscii);
  return compute("acceptsMarked", ...search, { kind: "data", value: marks }, number(Number(row.suffices)));
}

function reversed(automaton: Automaton): Automaton {
  const { follow, firstAtStart, firstAnywhere, lastAtEnd, lastAnywhere } = automaton;
  const before = (position: number): number =>
    follow.reduce((all, next, from) => all | (((next >> position) & 1) << from), 0);
  return {
    ...automaton,
    follow: follow.map((_, position) => before(position)),
    firstAtStart: lastAtEnd,
    firstAnywhere: lastAnywhere,
    lastAtEnd: firstAtStart,
    lastAnywhere: firstAnywhere,
  };
}
