import { compute, data, literal, number, printedBy, range, type Scalar, type Step, type Text } from "../ir.js";
import type { Positions } from "../runtime/automaton.js";
import type { Capturing } from "../runtime/matches.js";
import type { Expression } from "./automata/regex.js";
import { type Context, refuse, storeOnce } from "./context.js";
import { arrayKey, slotFor } from "./variables.js";

const MAX_POSITIONS = 30;

/** Libraries differ on what a repeated group holds, and positions must fit the bits of a number. */
export function capturing(expression: Expression, isUtf8: boolean): Capturing | undefined {
  const { automaton, groups, repeatsGroup, isLinear } = expression;
  const { sets, follow, firstAtStart, firstAnywhere, lastAtEnd, lastAnywhere, acceptsAll } = automaton;
  if (repeatsGroup || sets.length > MAX_POSITIONS) return undefined;
  const bitsOf = (positions: Positions): number => positions.reduce((bits, position) => bits | (1 << position), 0);
  const positionsFor = new Int32Array(256);
  for (const [position, { set }] of sets.entries())
    for (let byte = set.indexOf(1); byte >= 0; byte = set.indexOf(1, byte + 1)) positionsFor[byte] |= 1 << position;
  return {
    positionsFor,
    sets: isUtf8 ? sets : undefined,
    follow: Int32Array.from(follow, bitsOf),
    firstAtStart: bitsOf(firstAtStart),
    firstAnywhere: bitsOf(firstAnywhere),
    lastAtEnd: bitsOf(lastAtEnd),
    lastAnywhere: bitsOf(lastAnywhere),
    acceptsAll,
    groups: groups.map(([first, end]) => (1 << end) - (1 << first)),
    isLinear,
  };
}

/** `=~` that sets BASH_REMATCH, or zsh's MATCH and match. */
export function lowerCapture(
  subject: Text,
  search: (text: Text) => Scalar,
  value: Capturing,
  context: Context,
): Scalar {
  const steps: Step[] = [];
  const text = storeOnce(subject, steps);
  const matches = printedBy("putMatches", text, data(value));
  const found = storeOnce({ kind: "choice", test: search(text), yes: matches, no: literal("") }, steps);
  const test = compute("lengthOf", found);
  if (context.scope.dialect === "bash") {
    steps.push({ kind: "assign", slot: slotFor(arrayKey("BASH_REMATCH"), context), text: found });
    return { kind: "after", steps, value: test };
  }
  // zsh keeps what an earlier match has set, unless it has something new.
  if (["MATCH", "match"].some((name) => context.scope.variables.has(name))) refuse("it reads $match");
  const whole = range("element", found, number(0));
  const groups = range("afterFirst", found, literal("\0"));
  const yes: Step[] = [{ kind: "assign", slot: slotFor("MATCH", context), text: whole }];
  if (value.groups.length > 0) yes.push({ kind: "assign", slot: slotFor(arrayKey("match"), context), text: groups });
  return { kind: "after", steps: [...steps, { kind: "if", test, yes, no: [] }], value: test };
}
