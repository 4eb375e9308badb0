import { type ByteString, fromText, toText } from "../../../base/bytes.js";
import { hasHidden } from "../hidden.js";
import { NO_QUOTES, speller } from "../spelling.js";

/** A string literal. PowerShell takes the curly quotes for straight ones, so they are escaped in the same way. */
export function quotedString(word: ByteString): ByteString {
  if (!hasHidden(word)) return singleQuoted(word);
  const known = new Map(Object.entries(ESCAPES));
  const text = toText(word).replace(/[^ !#%-_a-~]/gu, (character) => {
    const spelled = known.get(character) ?? spell(character);
    known.set(character, spelled);
    return spelled;
  });
  return `"${fromText(text)}"`;
}

const doubleApostrophes = speller({
  visible: NO_QUOTES,
  hidden: (byte) => [NO_QUOTES, String.fromCharCode(byte)],
  special: { "'": [NO_QUOTES, "''"] },
});

function singleQuoted(word: ByteString): ByteString {
  const inside = word.includes("'") ? doubleApostrophes(word) : word;
  return `'${inside.replace(/\xe2\x80[\x98-\x9b]/g, "$&$&")}'`;
}

/** `e and `u{…} are left out because PowerShell 5.1 lacks them. */
const ESCAPES = { "\x07": "`a", "\b": "`b", "\t": "`t", "\n": "`n", "\v": "`v", "\f": "`f", "\r": "`r" };

function spell(character: string): string {
  if (/["$`\u201c-\u201e]/.test(character)) return `\`${character}`;
  if (!hasHidden(fromText(character))) return character;
  // A char is one UTF-16 unit.
  return character.replace(/./gs, (unit) => `$([char]0x${unit.charCodeAt(0).toString(16)})`);
}
