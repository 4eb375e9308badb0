import { type ByteString, toText } from "../../../../base/bytes.js";
import type { Automaton } from "../../runtime/automaton.js";
import { ANY_BYTE, type ByteSet, onlyByte, onlyCharacter, readBracket } from "../brackets.js";
import { unsupported } from "../context.js";
import type { Traits } from "../traits.js";
import { AutomatonBuilder, type Branch, either, type Fragment, NOTHING, optional } from "./builder.js";

export interface Expression {
  readonly automaton: Automaton<ByteSet>;
  /** For each pair of brackets, its first position and the one past its last. */
  readonly groups: readonly (readonly [number, number])[];
  readonly repeatsGroup: boolean;
  /** It has no `|` and no optional group. */
  readonly isLinear: boolean;
}

const MAX_DEPTH = 30;
const ATOM =
  /\[\^?(?:\[:\w+:\]|[^\]])+\]|\\[.[\]()*+?{}|^$\\/sSwW -]|[\w\t .,:;/=@%#~!<>&"'-]|[\xc2-\xf4][\x80-\xbf]{1,3}/y;
const REPEAT = /[*+?]|\{(\d{1,3})(,(\d{1,3})?)?\}/y;
/** The C libraries of Linux know these. */
const CLASS_ESCAPES: Partial<Record<string, string>> = {
  "\\s": "[[:space:]]",
  "\\S": "[^[:space:]]",
  "\\w": "[[:alnum:]_]",
  "\\W": "[^[:alnum:]_]",
};

/** An extended regular expression, as far as all C libraries agree on it. */
export function readRegex(source: ByteString, traits: Traits): Expression {
  const builder = new AutomatonBuilder();
  const groups: [number, number][] = [];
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
  const atom = (depth: number): Fragment => {
    if (depth === MAX_DEPTH || !accept("(")) return builder.one(setOf(read(ATOM)?.[0], traits) ?? unsupported(source));
    const group: [number, number] = [builder.size, 0];
    groups.push(group);
    const branches = [sequence(depth + 1)];
    while (accept("|")) branches.push(sequence(depth + 1));
    group[1] = builder.size;
    return accept(")") ? either(branches) : unsupported(source);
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
      if (isLast && most === Infinity) builder.loop(copy);
      whole = builder.join(whole, count > least ? optional(copy) : copy);
      at = isLast ? end : start;
      if (isLast) return whole;
      copy = atom(depth);
    }
  };
  const sequence = (depth: number): Fragment => {
    let whole = repeated(depth);
    while (at < source.length && !"|)$".includes(source[at])) whole = builder.join(whole, repeated(depth));
    return whole;
  };

  const branches: Branch[] = [];
  do
    branches.push({
      isAtStart: accept("^"),
      fragment: source[at] === "$" ? NOTHING : sequence(0),
      isAtEnd: accept("$"),
    });
  while (accept("|"));
  if (at < source.length) unsupported(source);
  return { automaton: builder.build(branches), groups, repeatsGroup, isLinear };
}

function setOf(atom: ByteString | undefined, traits: Traits): ByteSet | undefined {
  if (atom === undefined) return undefined;
  if (atom === ".") return ANY_BYTE;
  const bracket = atom[0] === "[" ? atom : CLASS_ESCAPES[atom];
  if (bracket) return bracket === atom || process.platform === "linux" ? readBracket(bracket, traits, true) : undefined;
  if (atom < "\x80") return onlyByte(atom.charCodeAt(atom.length - 1));
  const [character, ...others] = toText(atom);
  const isWhole = traits.readsUtf8() && others.length === 0 && character !== "\ufffd";
  return isWhole ? onlyCharacter(character.codePointAt(0) as number) : undefined;
}

function boundsOf(repeat: RegExpExecArray | null): [least: number, most: number] {
  if (!repeat) return [1, 1];
  const [text, least, comma, most] = repeat;
  if (least === undefined) return [text === "+" ? 1 : 0, text === "?" ? 1 : Infinity];
  return [Number(least), comma ? Number(most ?? Infinity) : Number(least)];
}
