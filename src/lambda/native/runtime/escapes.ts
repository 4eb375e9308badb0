import { isUtf8 } from "node:buffer";
import { ESCAPES, NEEDS_CSV_QUOTES, RESPELLINGS, STARTS_FORMULA } from "../../../argv/escapes.js";
import type { ByteString } from "../../../base/bytes.js";
import { doubt, type Machine } from "./machine.js";
import { putByte, putText, takeBack } from "./text.js";

// Each escape changes what was printed since `mark`.

const QUOTE = 0x22;

/** What each byte becomes, or "" if it stays. A table is made on first use. */
function tableOf(respell: (byte: ByteString) => ByteString): () => readonly ByteString[] {
  let table: ByteString[] | undefined;
  const entry = (byte: ByteString): ByteString => (respell(byte) === byte ? "" : respell(byte));
  return () => (table ??= Array.from({ length: 256 }, (_, byte) => entry(String.fromCharCode(byte))));
}

const jsonTable = tableOf(RESPELLINGS.json);
const csvTable = tableOf(RESPELLINGS.csv);
const urlTable = tableOf(RESPELLINGS.url);
const htmlTable = tableOf(RESPELLINGS.html);
const csvTriggers = tableOf((byte) => (NEEDS_CSV_QUOTES.test(byte) ? '""' : byte));

export function escapeJson(m: Machine, mark: number): void {
  let seen = 0;
  for (let at = mark; at < m.at; at++) seen |= m.bytes[at];
  if (seen > 0x7f && !isUtf8(m.bytes.subarray(mark, m.at))) doubt();
  respell(m, mark, jsonTable(), true);
}

export function escapeCsv(m: Machine, mark: number): void {
  if (firstIn(m, mark, csvTriggers()) < m.at) respell(m, mark, csvTable(), true);
}

export function escapeSheet(m: Machine, mark: number): void {
  if (mark < m.at && STARTS_FORMULA.test(String.fromCharCode(m.bytes[mark]))) asText(m, mark, ESCAPES.sheet);
  else escapeCsv(m, mark);
}

export function escapeUrl(m: Machine, mark: number): void {
  respell(m, firstIn(m, mark, urlTable()), urlTable(), false);
}

export function escapeHtml(m: Machine, mark: number): void {
  respell(m, firstIn(m, mark, htmlTable()), htmlTable(), false);
}

export function escapeSh(m: Machine, mark: number): void {
  asText(m, mark, ESCAPES.sh);
}

function firstIn({ bytes, at: end }: Machine, mark: number, table: readonly ByteString[]): number {
  let at = mark;
  while (at < end && table[bytes[at]].length === 0) at++;
  return at;
}

function respell(m: Machine, mark: number, table: readonly ByteString[], inQuotes: boolean): void {
  const start = takeBack(m, mark);
  const { bytes, end } = m;
  if (inQuotes) putByte(m, QUOTE);
  for (let at = start; at < end; at++) {
    const spelling = table[bytes[at]];
    if (spelling.length === 0) putByte(m, bytes[at]);
    else putText(m, spelling);
  }
  if (inQuotes) putByte(m, QUOTE);
  m.top = start;
}

function asText(m: Machine, mark: number, change: (text: ByteString) => ByteString | undefined): void {
  const text = change(m.bytes.toString("latin1", mark, m.at)) ?? doubt();
  m.at = mark;
  putText(m, text);
}
