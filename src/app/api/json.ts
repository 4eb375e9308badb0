import { randomUUID } from "node:crypto";
import { UsageError } from "../../base/errors.js";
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

/** JSON for a server. It has no way to write a byte that is not UTF-8, which a word holds as a lone surrogate. */
export function jsonToSend(value: unknown, label = ""): string {
  refuseStrayBytes(value, label);
  return stringifyExact(value);
}

export function refuseStrayBytes(value: unknown, label: string): void {
  if (typeof value === "string" && /[\udc80-\udcff]/u.test(value))
    throw new UsageError(`${label || "the value"} has bytes that are not UTF-8, and JSON cannot hold those`);
  if (Array.isArray(value)) for (const item of value) refuseStrayBytes(item, label);
  if (!isJsonObject(value)) return;
  for (const [key, item] of Object.entries(value)) {
    refuseStrayBytes(key, "a key");
    refuseStrayBytes(item, label ? `${label}.${key}` : key);
  }
}

export function isJsonObject(value: unknown): value is Part {
  return isPart(value) && !(value instanceof ExactNumber);
}

/** How a value is written where there is only text. */
export function textOf(value: unknown): string {
  return typeof value === "string" ? value : value === null ? "" : jsonToSend(value);
}

export function isJsonType(type: string): boolean {
  return /^[^;]*[/+]json\s*(;|$)/i.test(type);
}
