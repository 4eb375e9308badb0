import type { ByteString } from "../../../../base/bytes.js";
import { data, fixedTexts, type Step, type Text, transform } from "../../ir.js";
import { escapedByte } from "../../runtime/formats.js";
import { DELETED, type Translation } from "../../runtime/programs.js";
import { readBracket } from "../brackets.js";
import type { Context } from "../context.js";
import type { Input } from "./table.js";

const ASCII = Array.from({ length: 128 }, (_, byte) => byte);
/** A class, a range, an escape or a character. Repeats and equivalence classes are left out. */
const MEMBER =
  /(\[:[a-z]+:\])|([^\\[-]-[^\\[-])|\\([abfnrtv\\]|[01][0-7]{2})|((?:[^\\[-]|\[(?![:=]|.+\*))(?!-.)|-$)/gsy;
const CASE_CHANGE = /^(?:\[:lower:\] \[:upper:\]|\[:upper:\] \[:lower:\])$/;

/** `tr` with -c, -d and -s, and sets that are written out. */
export function lowerTr(args: readonly Text[], context: Context, input?: Input): Step | undefined {
  const words = fixedTexts(args);
  if (!words || !input) return undefined;
  let flags = "";
  while (/^-[cds]+$/.test(words[0])) flags += words.shift();
  const value = translationFor(flags, words, context);
  return value && transform("transliterate", input.steps, data(value));
}

function translationFor(flags: string, words: readonly ByteString[], context: Context): Translation | undefined {
  const [complements, deletes, squeezes] = [..."cds"].map((flag) => flags.includes(flag));
  const counts = deletes ? [squeezes ? 2 : 1] : squeezes ? [1, 2] : [2];
  const sets = words.map((word) => readSet(word, context));
  if (!counts.includes(sets.length) || !sets.every((set) => set !== undefined)) return undefined;
  const from = complements ? ASCII.filter((byte) => !sets[0].includes(byte)) : sets[0];
  const to = deletes ? [DELETED] : (sets[1] ?? from);
  const hasClass = words.some((word) => word.includes("[:"));
  if (!deletes && sets.length === 2 && to.length > 1) {
    // The order of a class or a complement is each program's own, as is the fate of a character named twice.
    const changesCase = CASE_CHANGE.test(words.join(" ")) && context.traits.hasAsciiCase;
    if (complements || (hasClass && !changesCase) || new Set(from).size < from.length) return undefined;
  }
  const becomes = Int16Array.from({ length: 256 }, (_, byte) => byte);
  for (const [position, byte] of from.entries()) becomes[byte] = to[Math.min(position, to.length - 1)];
  const squeezed = new Uint8Array(256);
  if (squeezes) for (const byte of sets[1] ?? from) squeezed[byte] = 1;
  return { becomes, squeezed, needsAscii: complements || hasClass || words.some((word) => /.-./s.test(word)) };
}

function readSet(word: ByteString, { traits }: Context): number[] | undefined {
  const members = [...word.matchAll(MEMBER)];
  if (members.map(([text]) => text).join("") !== word) return undefined;
  const groups = members.map(([, className, span, escaped, single]) => {
    if (span) return span[2] > "~" ? [] : ASCII.slice(span.charCodeAt(0), span.charCodeAt(2) + 1);
    if (escaped) return [escapedByte(escaped)];
    if (single) return [single.charCodeAt(0)];
    const bytes = readBracket(`[${className}]`, traits);
    return ASCII.filter((byte) => bytes?.set[byte]);
  });
  const isPortable = (group: number[]): boolean => group.length > 0 && group.every((byte) => byte > 0 && byte < 128);
  return groups.length > 0 && groups.every(isPortable) ? groups.flat() : undefined;
}
