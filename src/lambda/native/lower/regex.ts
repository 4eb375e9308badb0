import type { Word } from "unbash";
import type { ByteString } from "../../../base/bytes.js";
import type { Scalar, Text } from "../ir.js";
import type { Capturing } from "../runtime/matches.js";
import { ANY_BYTE, type ByteSet, onlyByte, readBracket } from "./brackets.js";
import { wholeCharacters } from "./characters.js";
import { type Context, unsupported } from "./context.js";
import { lowerCapturingMatch, readsMatches } from "./matches.js";
import { searchWith } from "./regex-search.js";
import { lowerPart, piecesOf } from "./words.js";

/** A piece of an expression, in sets of positions: those that can start it and end it. */
interface Fragment {
  readonly first: number;
  readonly last: number;
  readonly mayBeEmpty: boolean;
}

interface Expression extends Capturing {
  readonly sets: ByteSet[];
  readonly repeatsGroup: boolean;
}

const MAX_POSITIONS = 30;
const NOTHING: Fragment = { first: 0, last: 0, mayBeEmpty: true };
const ATOM = /\[\^?(?:\[:\w+:\]|[^\]])+\]|\\[.[\]()*+?{}|^$]|[\w .,:;/=@%#~!-]/y;
const REPEAT = /[*+?]|\{(\d\d?)(,(\d\d?)?)?\}/y;

/** `=~` with a fixed expression. It becomes an automaton, since JavaScript's own may take exponential time. */
export function lowerRegexMatch(subject: Text, word: Word, context: Context): Scalar {
  const { automaton, sets, groups, repeatsGroup, isLinear } = buildAutomaton(expressionOf(word, context), context);
  const countsCharacters = sets.some((set) => set.reachesPastAscii);
  if (readsMatches(context)) {
    // Libraries differ on what a repeated group holds.
    if (repeatsGroup) unsupported(word.text);
    const text = countsCharacters ? context.traits.countable(subject) : context.traits.searchable(subject);
    const search = (held: Text): Scalar => searchWith(automaton, sets, held, context);
    return lowerCapturingMatch(text, search, { automaton, groups, isLinear }, context);
  }
  const prepared = countsCharacters ? wholeCharacters(subject, context) : context.traits.searchable(subject);
  return searchWith(automaton, sets, prepared, context);
}

/** Quotes make text literal in bash and not in zsh, and zsh takes backslashes off first. ksh has its own syntax. */
function expressionOf(word: Word, context: Context): ByteString {
  const { dialect } = context.scope;
  if (dialect === "ksh") unsupported("=~");
  const pieces = piecesOf(word, context).map(({ part, quoted }) => {
    if (dialect === "bash" && part.type === "Literal" && !quoted) return part.text;
    const { texts, isParameter, list } = lowerPart(part, context);
    if (list || isParameter || texts[0].kind !== "literal") return unsupported(word.text);
    if (dialect === "zsh" && !quoted && part.type === "Literal" && /[|{ ]/.test(part.text)) unsupported(word.text);
    return dialect === "bash" && quoted ? texts[0].bytes.replace(/[^\w /-]/g, "\\$&") : texts[0].bytes;
  });
  return dialect === "bash" && /\[.*['"]/.test(word.text) ? unsupported(word.text) : pieces.join("");
}

/** Glushkov's construction: a state is the set of the expression's characters that may just have matched. */
function buildAutomaton(source: ByteString, context: Context): Expression {
  const positionsFor = new Int32Array(256);
  const follow: number[] = [];
  const sets: ByteSet[] = [];
  const groups: number[] = [];
  let repeatsGroup = false;
  let isLinear = !source.includes("|");
  let at = 0;

  const accept = (character: string): boolean => source[at] === character && ++at > 0;
  const read = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const match = pattern.exec(source);
    at += match?.[0].length ?? 0;
    return match;
  };
  const link = (from: number, to: number): void => {
    for (const position of follow.keys()) if (from & (1 << position)) follow[position] |= to;
  };
  const join = (left: Fragment, right: Fragment): Fragment => {
    link(left.last, right.first);
    return {
      first: left.first | (left.mayBeEmpty ? right.first : 0),
      last: right.last | (right.mayBeEmpty ? left.last : 0),
      mayBeEmpty: left.mayBeEmpty && right.mayBeEmpty,
    };
  };
  const atom = (depth: number): Fragment => {
    if (depth < MAX_POSITIONS && accept("(")) {
      const group = groups.push(0) - 1;
      const before = follow.length;
      const branches = [sequence(depth + 1)];
      while (accept("|")) branches.push(sequence(depth + 1));
      if (!accept(")")) unsupported(source);
      groups[group] = (1 << follow.length) - (1 << before);
      return branches.reduce((a, b) => ({
        first: a.first | b.first,
        last: a.last | b.last,
        mayBeEmpty: a.mayBeEmpty || b.mayBeEmpty,
      }));
    }
    const bytes = setOf(read(ATOM)?.[0], context);
    if (!bytes || follow.length === MAX_POSITIONS) unsupported(source);
    const bit = 1 << (follow.push(0) - 1);
    for (const byte of positionsFor.keys()) if (bytes.set[byte]) positionsFor[byte] |= bit;
    sets.push(bytes);
    return { first: bit, last: bit, mayBeEmpty: false };
  };
  const repeated = (depth: number): Fragment => {
    const start = at;
    let copy = atom(depth);
    const [least, most] = boundsOf(read(REPEAT));
    if (most < Math.max(least, 1)) unsupported(source);
    repeatsGroup ||= source[start] === "(" && most > 1;
    isLinear &&= source[start] !== "(" || least === 1;
    const end = at;
    let whole = NOTHING;
    // Each further copy needs positions of its own, and gets them by being read again.
    for (let count = 1; ; count++) {
      const isLast = count === most || (most === Infinity && count >= least);
      if (isLast && most === Infinity) link(copy.last, copy.first);
      whole = join(whole, { ...copy, mayBeEmpty: copy.mayBeEmpty || count > least });
      at = isLast ? end : start;
      if (isLast) return whole;
      copy = atom(depth);
    }
  };
  const sequence = (depth: number): Fragment => {
    let whole = repeated(depth);
    while (at < source.length && !"|)$".includes(source[at])) whole = join(whole, repeated(depth));
    return whole;
  };

  const ends = {
    firstAtStart: 0,
    firstAnywhere: 0,
    lastAtEnd: 0,
    lastAnywhere: 0,
    acceptsEmpty: false,
    acceptsAll: false,
  };
  do {
    const isAtStart = accept("^");
    const { first, last, mayBeEmpty } = sequence(0);
    const isAtEnd = accept("$");
    ends[isAtStart ? "firstAtStart" : "firstAnywhere"] |= first;
    ends[isAtEnd ? "lastAtEnd" : "lastAnywhere"] |= last;
    ends[isAtStart && isAtEnd ? "acceptsEmpty" : "acceptsAll"] ||= mayBeEmpty;
  } while (accept("|"));
  if (at < source.length) unsupported(source);
  return {
    automaton: { ...ends, positionsFor, follow: Int32Array.from(follow) },
    sets,
    groups,
    repeatsGroup,
    isLinear,
  };
}

function setOf(atom: ByteString | undefined, { traits }: Context): ByteSet | undefined {
  if (atom === undefined) return undefined;
  if (atom === ".") return ANY_BYTE;
  if (atom[0] === "[") return readBracket(atom, traits, true);
  return onlyByte(atom.charCodeAt(atom.length - 1));
}

function boundsOf(repeat: RegExpExecArray | null): [least: number, most: number] {
  if (!repeat) return [1, 1];
  const [text, least, comma, most] = repeat;
  if (least === undefined) return [text === "+" ? 1 : 0, text === "?" ? 1 : Infinity];
  return [Number(least), comma ? Number(most ?? Infinity) : Number(least)];
}
