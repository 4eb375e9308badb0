import type { ByteString } from "../base/bytes.js";
import { FnshError } from "../base/errors.js";
import { splitWords } from "./split/words.js";

const VERSION = 1;
const VERSION_LINE = /^#fnsh-words (\d+)\r?\n/;

/** The words of a saved file, whose lines may end in CR LF. A CR that is only ever inside quotes is data. */
export function splitSavedText(text: ByteString): ByteString[] {
  if (!text.includes("\r\n") || /(?<!\r)\n/.test(text)) return splitWords(text);
  if (!text.endsWith("\r\n")) {
    const words = splitWords(text);
    if (!words.some((word) => word.endsWith("\r"))) return words;
  }
  return splitWords(text.replaceAll("\r\n", "\n"));
}

/** A list that `quote` stored. Version 1 is the bare line; a later one would name itself in a first line. */
export function readStoredWords(text: ByteString): ByteString[] {
  const [line = "", version = VERSION] = VERSION_LINE.exec(text) ?? [];
  if (Number(version) !== VERSION) throw new FnshError(`the words are in format ${version}, which needs a later fnsh`);
  return splitSavedText(text.slice(line.length));
}
