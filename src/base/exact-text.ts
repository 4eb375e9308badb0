import { type ByteString, fromText, isAscii, toText } from "./bytes.js";
import { FnshError } from "./errors.js";

/** One well-formed UTF-8 character that is not ASCII. */
export const MULTIBYTE_CHARACTER =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/;

const NOT_ASCII = new RegExp(`${MULTIBYTE_CHARACTER.source}|[\\x80-\\xff]`, "g");
const LONE_SURROGATE = /([\ud800-\udfff])/u;
const STRAY_BYTES = 0xdc00;

/**
 * Text that loses nothing, for JSON and for the library. As in Python's file names, a byte that is not UTF-8
 * becomes one of the lone surrogates U+DC80 to U+DCFF.
 */
export function toExactText(bytes: ByteString): string {
  const text = toText(bytes);
  if (!text.includes("\ufffd")) return text;
  return bytes.replace(NOT_ASCII, (found) =>
    found.length > 1 ? toText(found) : String.fromCharCode(STRAY_BYTES + found.charCodeAt(0)),
  );
}

export function fromExactText(text: string): ByteString {
  if (isAscii(text)) return text;
  const pieces = text.split(LONE_SURROGATE);
  return pieces.map((piece, position) => (position % 2 === 0 ? fromText(piece) : strayByte(piece))).join("");
}

function strayByte(surrogate: string): ByteString {
  const byte = surrogate.charCodeAt(0) - STRAY_BYTES;
  if (byte >= 0x80 && byte <= 0xff) return String.fromCharCode(byte);
  throw new FnshError(
    `the lone surrogate U+${surrogate.charCodeAt(0).toString(16).toUpperCase()} is not text, and has no bytes`,
  );
}
