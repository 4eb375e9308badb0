import type { ByteString } from "../../../base/bytes.js";
import { compute, literal, number, type Scalar, type Text } from "../ir.js";
import type { Automaton } from "../runtime/automaton.js";
import { Dfa } from "../runtime/dfa.js";
import type { ByteSet } from "./brackets.js";
import type { Context } from "./context.js";
import { guardedBy } from "./matching.js";

/** The quickest test of whether an automaton, with these sets at its positions, matches in a checked subject. */
export function searchWith(automaton: Automaton, sets: readonly ByteSet[], subject: Text, { traits }: Context): Scalar {
  const isUtf8 = sets.some((set) => set.reachesPastAscii) && traits.readsUtf8();
  // Read from an anchor, most subjects are decided within a few bytes.
  const isAtStart = automaton.firstAnywhere === 0;
  const isBackward = !isAtStart && automaton.lastAnywhere === 0;
  const dfa = new Dfa(isBackward ? reversed(automaton) : automaton, isUtf8 ? sets : undefined);
  const test = compute("accepts", subject, { kind: "data", value: dfa }, number(isBackward ? -1 : 1));
  const mayBeLong = automaton.follow.some((next, position) => (next & ((2 << position) - 1)) !== 0);
  const needed = (isAtStart || isBackward) && !mayBeLong ? "" : neededText(automaton, sets);
  return guardedBy(needed.length > 1 ? literal(needed) : undefined, subject, test);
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

/** The longest text that is part of every match. */
function neededText(automaton: Automaton, sets: readonly ByteSet[]): ByteString {
  const { follow, lastAtEnd, lastAnywhere, acceptsAll, acceptsEmpty } = automaton;
  if (acceptsAll || acceptsEmpty) return "";
  let longest = "";
  let text = "";
  for (const [position, { set, reachesPastAscii }] of sets.entries()) {
    const byte = set.indexOf(1);
    const isFixed = !reachesPastAscii && byte === set.lastIndexOf(1);
    text = isFixed && (text !== "" || !canAvoid(automaton, position)) ? text + String.fromCharCode(byte) : "";
    if (text.length > longest.length) longest = text;
    const mustGoOn = follow[position] === 2 << position && ((lastAtEnd | lastAnywhere) & (1 << position)) === 0;
    if (!mustGoOn) text = "";
  }
  return longest;
}

/** Some match does without this position. */
function canAvoid(
  { follow, firstAtStart, firstAnywhere, lastAtEnd, lastAnywhere }: Automaton,
  avoided: number,
): boolean {
  const allowed = ~(1 << avoided);
  let reached = (firstAtStart | firstAnywhere) & allowed;
  for (let before = 0; reached !== before; ) {
    before = reached;
    for (const [position, next] of follow.entries()) if (reached & (1 << position)) reached |= next & allowed;
  }
  return (reached & (lastAtEnd | lastAnywhere)) !== 0;
}
