import type { ByteString } from "../../../base/bytes.js";
import { Unquotable } from "../target.js";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/** An argument in quotes. A quote in it is `\"`, because the runtimes disagree about what follows `""`. */
export function quotedArgument(word: ByteString): ByteString {
  if (!word.includes('"')) return `"${word}${word.slice(startOfLastBackslashes(word))}"`;
  const output = Buffer.allocUnsafe(2 * word.length);
  let length = 0;
  let backslashes = 0;
  for (let offset = 0; offset < word.length; offset++) {
    const byte = word.charCodeAt(offset);
    if (byte === QUOTE) for (let count = 0; count <= backslashes; count++) output[length++] = BACKSLASH;
    backslashes = byte === BACKSLASH ? backslashes + 1 : 0;
    output[length++] = byte;
  }
  return `"${output.toString("latin1", 0, length)}${"\\".repeat(backslashes)}"`;
}

/** A name has no escapes. Its last backslashes go after the quotes, where it also reads the same as an argument. */
export function quotedName(word: ByteString): ByteString {
  const end = startOfLastBackslashes(word);
  return `"${word.slice(0, end)}"${word.slice(end)}`;
}

/**
 * Whether the first word is written as a program's name, which cannot hold a quote.
 * A lone word that holds one is an argument for some other line, as the line of an inner target is.
 */
export function isName(words: readonly ByteString[]): boolean {
  const offset = words[0].indexOf('"');
  if (offset >= 0 && words.length > 1) throw new Unquotable(0, offset, "a command's name cannot hold a double quote");
  return offset < 0;
}

function startOfLastBackslashes(word: ByteString): number {
  let start = word.length;
  while (start > 0 && word.charCodeAt(start - 1) === BACKSLASH) start--;
  return start;
}
