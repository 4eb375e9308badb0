import { ESCAPES, type EscapeName, NEEDS_CSV_QUOTES, RESPELLINGS, STARTS_FORMULA } from "../../../argv/escapes.js";
import type { ByteString } from "../../../base/bytes.js";
import { requireUtf8 } from "./characters.js";
import { bailOut, type Machine } from "./machine.js";
import { captureOutput, putByte, putText } from "./text.js";

const QUOTE = 0x22;

/** A helper that escapes the output from `since` on. */
export function escaperFor(name: EscapeName): (m: Machine, since: number) => void {
  if (name === "sh") return (m, since) => asText(m, since, ESCAPES.sh);
  const table = tableOf(RESPELLINGS[name === "sheet" ? "csv" : name]);
  if (name === "url" || name === "html") return (m, since) => respell(m, firstIn(m, since, table), table, false);
  if (name === "json")
    return (m, since) => {
      requireUtf8(m, since, m.at);
      respell(m, since, table, true);
    };
  const needQuotes = tableOf((byte) => (NEEDS_CSV_QUOTES.test(byte) ? '""' : byte));
  return (m, since) => {
    const mayBeFormula = name === "sheet" && since < m.at && STARTS_FORMULA.test(String.fromCharCode(m.bytes[since]));
    if (mayBeFormula) asText(m, since, ESCAPES.sheet);
    else if (firstIn(m, since, needQuotes) < m.at) respell(m, since, table, true);
  };
}

/** What each byte becomes, or "" if it stays. */
function tableOf(respell: (byte: ByteString) => ByteString): ByteString[] {
  const bytes = Array.from({ length: 256 }, (_, code) => String.fromCharCode(code));
  return bytes.map((byte) => (respell(byte) === byte ? "" : respell(byte)));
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
