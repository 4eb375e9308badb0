import { type ByteString, fromText } from "../../base/bytes.js";
import { PRINTF_QUOTES } from "../targets/posix.js";
import { splitError } from "./error.js";

/** The bytes that a piece of text stands for, and the offset after it. */
interface Decoded {
  bytes: ByteString;
  end: number;
}

/** Decodes the `$'…'` at `start`, as bash does. */
export function readDollarQuotes(text: ByteString, start: number): Decoded {
  let close = start + 2;
  while (close < text.length && text[close] !== "'") close += text[close] === "\\" ? 2 : 1;
  if (close >= text.length) throw splitError(text, start, "the $' quote", "is never closed");
  return { bytes: decodeBetween(text, start + 2, close), end: close + 1 };
}

/** Decodes the `"$(printf '\033')"` at `start`, if it has exactly the form that `quote` writes. */
export function readPrintf(text: ByteString, start: number): Decoded | undefined {
  const [opening, closing] = PRINTF_QUOTES;
  if (!text.startsWith(opening, start)) return undefined;
  const first = start + opening.length;
  let close = first;
  for (OCTAL_BYTE.lastIndex = first; OCTAL_BYTE.test(text); ) close = OCTAL_BYTE.lastIndex;
  if (close === first || !text.startsWith(closing, close)) return undefined;
  const end = close + closing.length;
  // A command substitution drops the newlines at its end.
  while (text.endsWith("\\012", close)) close -= 4;
  return { bytes: decodeBetween(text, first, close), end };
}

const OCTAL_BYTE = /\\[0-3][0-7]{2}/y;
const ESCAPE = /\\(?:[0-7]{1,3}|x[\da-fA-F]{1,2}|u[\da-fA-F]{1,4}|U[\da-fA-F]{1,8}|c(?:\\\\|[\0-\x7f])|.)/sy;

const NAMED: Record<string, string> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  E: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
  "'": "'",
  '"': '"',
  "?": "?",
};

function decodeBetween(text: ByteString, start: number, end: number): ByteString {
  const body = text.slice(start, end);
  const output = Buffer.allocUnsafe(body.length);
  let length = 0;
  for (let offset = 0; offset < body.length; ) {
    ESCAPE.lastIndex = offset;
    if (body[offset] !== "\\" || !ESCAPE.test(body)) {
      output[length++] = body.charCodeAt(offset++);
      continue;
    }
    const sequence = body.slice(offset, ESCAPE.lastIndex);
    const bytes = decode(sequence);
    if (bytes === undefined || bytes === "\0") {
      const fault = bytes ? "gives a NUL byte, which cannot be part of a word" : "is not a Unicode character";
      throw splitError(text, start + offset, `the escape ${sequence}`, fault);
    }
    for (let index = 0; index < bytes.length; index++) output[length++] = bytes.charCodeAt(index);
    offset += sequence.length;
  }
  return output.toString("latin1", 0, length);
}

/** An escape that the shell does not know stays as it is. A code point that is no character gives nothing. */
function decode(sequence: ByteString): ByteString | undefined {
  const kind = sequence[1];
  if (kind >= "0" && kind <= "7") return String.fromCharCode(Number.parseInt(sequence.slice(1), 8) & 0xff);
  if (sequence.length === 2) return NAMED[kind] ?? sequence;
  if (kind === "c") return sequence[2] === "?" ? "\x7f" : String.fromCharCode(sequence.charCodeAt(2) & 0x1f);
  const value = Number.parseInt(sequence.slice(2), 16);
  if (kind === "x") return String.fromCharCode(value);
  return value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff) ? undefined : fromText(String.fromCodePoint(value));
}
