import { isUtf8 } from "node:buffer";
import { type ByteString, isAscii, toBuffer } from "../base/bytes.js";
import { quoteWord } from "./targets/posix.js";

/** How a format writes the bytes that cannot stand for themselves. */
export const RESPELLINGS = {
  json: (text) => text.replace(/["\\]|[^ -\xff]/g, (byte) => JSON.stringify(byte).slice(1, -1)),
  csv: (text) => text.replaceAll('"', '""'),
  url: (text) =>
    text.replace(/[^\w.~-]/g, (byte) => `%${byte.charCodeAt(0).toString(16).padStart(2, "0").toUpperCase()}`),
  html: (text) => text.replace(/[&<>"']/g, (byte) => ENTITIES[byte]),
} satisfies Record<string, (text: ByteString) => ByteString>;

const ENTITIES: Record<string, string> = { "&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "'": "&#39;" };

/** A spreadsheet splits at a semicolon or a tab as readily as at a comma. */
export const NEEDS_CSV_QUOTES = /[",;\t\r\n]/;
export const STARTS_FORMULA = /^[=+@\t\r\n-]/;
const SIGNED_NUMBER = /^[+-](?=[.,]*\d)[\d.,]+(?:[eE][+-]?\d+)?%?$/;

const csv = (text: ByteString): ByteString => (NEEDS_CSV_QUOTES.test(text) ? `"${RESPELLINGS.csv(text)}"` : text);

/** What `${1@NAME}` gives, or undefined for a value that the format cannot carry. shell/lambda/escapes.sh must agree. */
export const ESCAPES = {
  json: (text) => (isAscii(text) || isUtf8(toBuffer(text)) ? `"${RESPELLINGS.json(text)}"` : undefined),
  csv,
  sheet: (text) => csv(STARTS_FORMULA.test(text) && !SIGNED_NUMBER.test(text) ? `'${text}` : text),
  url: RESPELLINGS.url,
  html: RESPELLINGS.html,
  sh: (text) => (text.includes("\0") ? undefined : quoteWord(text, true)),
} satisfies Record<string, (text: ByteString) => ByteString | undefined>;

export type EscapeName = keyof typeof ESCAPES;
