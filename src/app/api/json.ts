import { randomUUID } from "node:crypto";
import { isPart, type Part } from "./parts.js";

/** A number as it was written, since a double would round a 64-bit id. */
export class ExactNumber {
  constructor(readonly text: string) {}

  toString(): string {
    return this.text;
  }
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.eE+-]*/g;

export function parseExact(text: string): unknown {
  // Marking would hide a malformed number.
  JSON.parse(text);
  const mark = randomUUID();
  const marked = text.replace(STRING_OR_NUMBER, (token) => (token[0] === '"' ? token : `"${mark}${token}"`));
  return JSON.parse(marked, (_key, value) =>
    typeof value === "string" && value.startsWith(mark) ? new ExactNumber(value.slice(mark.length)) : value,
  );
}

export function stringifyExact(value: unknown): string {
  if (value instanceof ExactNumber) return value.text;
  if (Array.isArray(value)) return `[${value.map(stringifyExact).join(",")}]`;
  if (!isPart(value)) return JSON.stringify(value);
  return `{${Object.entries(value).map(([key, item]) => `${JSON.stringify(key)}:${stringifyExact(item)}`)}}`;
}

export function isJsonObject(value: unknown): value is Part {
  return isPart(value) && !(value instanceof ExactNumber);
}

/** How a value is written where there is only text. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : value === null ? "" : stringifyExact(value);
}

export function isJsonType(type: string): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(type);
}
