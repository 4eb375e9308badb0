import type { ByteString } from "../base/bytes.js";

/** Numbers are as a spreadsheet saves them. Without a decimal mark, only those that can mean one thing are read. */
export interface Notation {
  readonly decimal?: "." | ",";
}

/** Besides the other mark: a space, of three widths, and an apostrophe. */
const GROUPED = /^([-+]?[1-9]\d{0,2})((?:([., ']|\xc2?\xa0|\xe2\x80[\xaf\x99])\d{3})(?:\3\d{3})*)(?:([.,])(\d+))?$/;
const UNGROUPED = /^([-+]?\d*)([.,])(\d+(?:[eE][-+]?\d+)?|)$/;

/** Whether the one mark could as well be a decimal point as set off the thousands. */
export function isAmbiguous(text: ByteString): boolean {
  return /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/.test(text.trim());
}

/** The number in plain spelling, or nothing if it is none in this notation. Text with no marks is left as it is. */
export function plainSpelling(written: ByteString, { decimal }: Notation): ByteString | undefined {
  const text = written.replace(/^[ \t\r]+|[ \t\r]+$/g, "");
  if (!decimal && isAmbiguous(text)) return text.includes(".") ? text : undefined;
  const [, whole, point, fraction] = UNGROUPED.exec(text) ?? [];
  if (point && point === (decimal ?? point)) return `${whole}.${fraction}`;
  const [, first, groups, between, mark, decimals] = GROUPED.exec(text) ?? [];
  if (first && between !== decimal && between !== mark && (!mark || mark === (decimal ?? mark)))
    return `${first}${groups.replace(/\D/g, "")}${mark ? `.${decimals}` : ""}`;
  return decimal === "," && text.includes(".") ? undefined : text;
}
