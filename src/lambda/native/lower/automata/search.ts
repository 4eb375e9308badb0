import { type Argument, compute, data, number, type Scalar, type Text } from "../../ir.js";
import type { Automaton } from "../../runtime/automaton.js";
import { Dfa } from "../../runtime/dfa.js";
import { Prefilter } from "../../runtime/prefilter.js";
import type { ByteSet } from "../brackets.js";
import type { Context } from "../context.js";
import { neededRows } from "./needed-rows.js";

/** What a row must narrow the search by to pay for a prefilter. */
const LEAST_BITS = { anchored: 14, free: 3, amongOthers: 14 };
const MAX_ROWS = 8;

/** The quickest test of whether an automaton matches in a checked subject. */
export function searchWith(automaton: Automaton<ByteSet>, subject: Text, { traits }: Context): Scalar {
  const isUtf8 = automaton.sets.some((set) => set.reachesPastAscii) && traits.readsUtf8();
  // Read from an anchor, most subjects are decided within a few bytes.
  const isAtStart = automaton.firstAnywhere.length === 0;
  const isBackward = !isAtStart && automaton.lastAnywhere.length === 0;
  const dfa = new Dfa(isBackward ? reversed(automaton) : automaton, isUtf8);
  const search: Argument[] = [subject, data(dfa), number(isBackward ? -1 : 1)];
  const mayBeLong = automaton.follow.some((all, position) => all.some((next) => next <= position));
  const isAnchored = isAtStart || isBackward;
  const rows = isAnchored && !mayBeLong ? [] : neededRows(automaton);
  // A prefilter does not tell rows of different lengths apart.
  const suffices = rows.length === 1 && rows[0].suffices;
  const least = rows.length > 1 ? LEAST_BITS.amongOthers : isAnchored ? LEAST_BITS.anchored : LEAST_BITS.free;
  if (rows.length === 0 || rows.length > MAX_ROWS || (!suffices && rows.some(({ bits }) => bits < least)))
    return compute("accepts", ...search);
  return compute("acceptsFiltered", ...search, data(new Prefilter(rows)), number(Number(suffices)));
}

function reversed(automaton: Automaton): Automaton {
  const { follow, firstAtStart, firstAnywhere, lastAtEnd, lastAnywhere } = automaton;
  const before = follow.map((): number[] => []);
  for (const [position, all] of follow.entries()) for (const next of all) before[next].push(position);
  return {
    ...automaton,
    follow: before,
    firstAtStart: lastAtEnd,
    firstAnywhere: lastAnywhere,
    lastAtEnd: firstAtStart,
    lastAnywhere: firstAnywhere,
  };
}
