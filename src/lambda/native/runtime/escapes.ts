import { isUtf8 } from "node:buffer";
import { ESCAPES, NEEDS_CSV_QUOTES, RESPELLINGS, STARTS_FORMULA } from "../../../argv/escapes.js";
import type { ByteString } from "../../../base/bytes.js";
import { bailOut, type Machine } from "./machine.js";
import { captureOutput, putByte, putText } from "./text.js";

// Each escape changes the output from `since` on.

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

export function escapeJson(m: Machine, since: number): void {
  let seen = 0;
  for (let at = since; at < m.at; at++) seen |= m.bytes[at];
  if (seen > 0x7f && !isUtf8(m.bytes.subarray(since, m.at))) bailOut();
  respell(m, since, jsonTable(), true);
}

export function escapeCsv(m: Machine, since: number): void {
  if (firstIn(m, since, csvTriggers()) < m.at) respell(m, since, csvTable(), true);
}

export function escapeSheet(m: Machine, since: number): void {
  if (since < m.at && STARTS_FORMULA.test(String.fromCharCode(m.bytes[since]))) asText(m, since, ESCAPES.sheet);
  else escapeCsv(m, since);
}

export function escapeUrl(m: Machine, since: number): void {
  respell(m, firstIn(m, since, urlTable()), urlTable(), false);
}

export function escapeHtml(m: Machine, since: number): void {
  respell(m, firstIn(m, since, htmlTable()), htmlTable(), false);
}

export function escapeSh(m: Machine, since: number): void {
  asText(m, since, ESCAPES.sh);
}

function firstIn({ bytes, at: end }: Machine, since: number, table: readonly ByteString[]): number {
  let at = since;
  while (at < end && table[bytes[at]].length === 0) at++;
  return at;
}

function respell(m: Machine, since: number, table: readonly ByteString[], inQuotes: boolean): void {
  const start = captureOutput(m, since);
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

function asText(m: Machine, since: number, change: (text: ByteString) => ByteString | undefined): void {
  const text = change(m.bytes.toString("latin1", since, m.at)) ?? bailOut();
  m.at = since;
  putText(m, text);
}
