import { textOf } from "./json.js";
import { isList, isRecord, type Schema, wordSchema } from "./schema.js";

export type Row = readonly [string, string];

const WIDEST_LABEL = 36;

export function placeholder(schema: Schema): string {
  const item = wordSchema(schema);
  if (item.choices) return item.choices.map(textOf).filter(Boolean).join("|");
  if (isRecord(item)) return "KEY=VALUE";
  return (item.types.find((type) => type !== "null" && type !== "string") ?? "text").toUpperCase();
}

export function annotate(summary: string, schema: Schema, required: boolean): string {
  const usual = schema.keywords.default;
  const notes = [
    required && "required",
    isList(schema) && "repeatable",
    usual !== undefined && `default: ${textOf(usual)}`,
  ];
  return notes.some(Boolean) ? `${summary} (${notes.filter(Boolean).join(", ")})`.trim() : summary;
}

export function table(title: string, rows: readonly Row[]): string {
  const width = Math.min(WIDEST_LABEL, Math.max(...rows.map(([label]) => label.length)));
  const lines = rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`.trimEnd());
  return rows.length > 0 ? `${title}:\n${lines.join("\n")}` : "";
}
