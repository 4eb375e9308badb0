import { type ByteString, toText } from "../base/bytes.js";
import { MULTIBYTE_CHARACTER } from "../base/exact-text.js";

const NAMED_ESCAPES: Record<string, string> = { "\t": "\\t", "\n": "\\n", "\r": "\\r", "\x1b": "\\e" };
const MAX_SHOWN_BYTES = 200;
/** How much of a text to keep for `show`: one more than it shows, so that it knows to mark the cut. */
export const KEPT_TO_SHOW = MAX_SHOWN_BYTES + 1;

const NOT_PLAIN_ASCII = new RegExp(`${MULTIBYTE_CHARACTER.source}|[^ -~]`, "g");

/** Ordinary text in which control characters, invisible characters and stray bytes are spelled out. */
export function spellOut(bytes: ByteString): string {
  return bytes.replace(NOT_PLAIN_ASCII, (character) => {
    if (character.length === 1)
      return NAMED_ESCAPES[character] ?? `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`;
    const text = toText(character);
    return /[\p{Cc}\p{Cf}\p{Z}]/u.test(text) ? `\\u{${text.codePointAt(0)?.toString(16)}}` : text;
  });
}

/** An item or a value as a message shows it: in quotes, on one line, and cut short if it is long. */
export function show(bytes: ByteString): string {
  return `"${spellOut(bytes.slice(0, MAX_SHOWN_BYTES))}${bytes.length > MAX_SHOWN_BYTES ? "…" : ""}"`;
}
