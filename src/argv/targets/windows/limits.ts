import { isUtf8 } from "node:buffer";
import { type ByteString, isAscii, toBuffer } from "../../../base/bytes.js";
import { MULTIBYTE_CHARACTER } from "../../../base/exact-text.js";
import { Unquotable } from "../target.js";
import { refuse } from "../words.js";

/** Windows holds a command line as UTF-16 that ends at a NUL, so it can carry only text. */
export function refuseNonText(words: readonly ByteString[]): void {
  refuse(words, "\0", "no argument can hold a NUL byte");
  const index = words.findIndex((word) => !isAscii(word) && !isUtf8(toBuffer(word)));
  if (index >= 0)
    throw new Unquotable(index, firstStrayByte(words[index]), "Windows takes text, and this is not UTF-8");
}

/** Throws at the first match, in the words from index `from` on. */
export function refusePattern(words: readonly ByteString[], pattern: RegExp, reason: string, from = 0): void {
  const index = words.findIndex((word, at) => at >= from && pattern.test(word));
  if (index >= 0) throw new Unquotable(index, words[index].search(pattern), reason);
}

/** Windows ignores dots and spaces at the end of a file's name. */
export function isBatchFile(name: ByteString): boolean {
  return /\.(?:bat|cmd)[. ]*$/i.test(name);
}

function firstStrayByte(word: ByteString): number {
  const character = new RegExp(MULTIBYTE_CHARACTER.source, "y");
  for (let offset = 0; ; ) {
    while (word.charCodeAt(offset) < 0x80) offset++;
    character.lastIndex = offset;
    if (!character.test(word)) return offset;
    offset = character.lastIndex;
  }
}
