import type { ByteString } from "../../../base/bytes.js";
import { type CharacterSet, remembering } from "../runtime/sets.js";
import { caseOf, isLetter } from "../runtime/unicode.js";
import type { Traits } from "./traits.js";

export interface ByteSet extends CharacterSet {
  /** Characters outside ASCII may match too, so `set` alone is right only where characters are bytes. */
  readonly reachesPastAscii: boolean;
}

export const ANY_BYTE: ByteSet = { set: new Uint8Array(256).fill(1), admits: () => true, reachesPastAscii: true };

export function onlyByte(byte: number): ByteSet {
  const set = new Uint8Array(256);
  set[byte] = 1;
  return { set, reachesPastAscii: false };
}

/** One character of UTF-8 beyond ASCII. */
export function onlyCharacter(wanted: number): ByteSet {
  return { set: new Uint8Array(256), admits: (code) => code === wanted, reachesPastAscii: true };
}

/** Each class as pairs of a first and a last character. */
const CLASSES = new Map([
  ["alpha", "azAZ"],
  ["alnum", "azAZ09"],
  ["digit", "09"],
  ["xdigit", "09afAF"],
  ["lower", "az"],
  ["upper", "AZ"],
  ["space", "\t\r  "],
  ["blank", "\t\t  "],
  ["punct", "!/:@[`{~"],
]);

/** Whether a member of a bracket matches a character beyond ASCII, if that is certain. */
type Member = (code: number) => boolean | undefined;

const MEMBER = /\[:([a-z]+):\]|([a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d)|([\w .,:;/+=@%#*?]|^-|-$)/gy;
/** No shell's syntax is left in a regular expression by the time that it is read. */
const REGEX_MEMBER = /\[:([a-z]+):\]|([a-z]-[a-z]|[A-Z]-[A-Z]|\d-\d)|([\w\t .,:;/+=@%#*?"'()<>&|{}$~!]|^-|-$)/gy;

/** Reads a bracket expression, if it has only members that every shell takes the same way. */
export function readBracket(text: ByteString, traits: Traits, isRegex = false): ByteSet | undefined {
  const isNegated = text[1] === "^" || (text[1] === "!" && !isRegex);
  if (text[1] === "^" && !isRegex && !traits.has("[^")) return undefined;
  const inside = text.slice(isNegated ? 2 : 1, -1);
  const set = new Uint8Array(256).fill(Number(isNegated));
  let reachesPastAscii = isNegated;
  let read = 0;
  const members: Member[] = [];
  for (const [member, className, span, single] of inside.matchAll(isRegex ? REGEX_MEMBER : MEMBER)) {
    const pairs = className ? CLASSES.get(className) : span ? span[0] + span[2] : single + single;
    if (!pairs || pairs[0] > pairs[1] || (member === "-" && read > 0 && read < inside.length - 1)) return undefined;
    if (span && /\D/.test(pairs) && !(isRegex ? traits.regexRangesFollowAscii : traits.rangesFollowAscii))
      return undefined;
    for (let at = 0; at < pairs.length; at += 2) {
      set.fill(Number(!isNegated), pairs.charCodeAt(at), pairs.charCodeAt(at + 1) + 1);
    }
    reachesPastAscii ||= className !== undefined || (span !== undefined && !traits.collatesByCode);
    if (className) members.push((code) => isInClass(code, className));
    if (span) members.push((code) => isInRange(code, span, traits, isRegex));
    read += member.length;
  }
  // `[:x:]`, `[.x.]` and `[=x=]` are something else to some shells, and `[--/]` is a range.
  if (read === 0 || read < inside.length || /^(?:([:.=]).*\1$|--)/.test(inside)) return undefined;
  const admits = remembering((code) => {
    const answers = members.map((member) => member(code));
    if (answers.includes(true)) return !isNegated;
    return answers.includes(undefined) ? undefined : isNegated;
  });
  return { set, admits, reachesPastAscii };
}

function isInClass(code: number, className: string): boolean | undefined {
  if (!isLetter(code)) return undefined;
  if (className !== "upper" && className !== "lower") return className === "alpha" || className === "alnum";
  const [upper, lower] = [caseOf(code, true), caseOf(code, false)];
  return upper && lower && upper !== lower ? code === (className === "upper" ? upper : lower) : undefined;
}

/** A range of ASCII holds other characters only where the locale sorts them into it, and no letter among digits. */
function isInRange(code: number, span: string, traits: Traits, isRegex: boolean): false | undefined {
  const goesByCode = traits.collatesByCode || (!isRegex && code <= traits.lastUncollated);
  return goesByCode || (/\d/.test(span) && isLetter(code)) ? false : undefined;
}
