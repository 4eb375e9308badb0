import { UsageError } from "../../base/errors.js";
import { checkValue } from "../api/check.js";
import { assembleFields, type Field, parseField, withFilesRead } from "../api/fields.js";
import { type ApiFlag, Flags, type OwnFlag } from "../api/flags.js";
import { ExactNumber, jsonToSend } from "../api/json.js";
import { claimName, kebabCase } from "../api/names.js";
import type { Part } from "../api/parts.js";
import type { Schema } from "../api/schema.js";
import type { Call } from "../application.js";

const OWN_FLAGS: readonly OwnFlag[] = [
  { name: "json", summary: "print the whole result as JSON" },
  { name: "no-check", summary: "let the server judge the arguments" },
];

export interface ToolCall {
  readonly values: Part;
  readonly printsJson: boolean;
}

export function argumentsOf(schema: Schema): ApiFlag[] {
  const taken = new Set(["help"]);
  return schema.keys.map((name) => ({
    flag: claimName(taken, kebabCase(name) || "argument"),
    name,
    schema: schema.property(name),
  }));
}

export function flagsOf(schema: Schema): Flags<ApiFlag> {
  return new Flags(argumentsOf(schema), OWN_FLAGS);
}

export async function parseToolCall(schema: Schema, args: readonly string[], call: Call): Promise<ToolCall | "help"> {
  const line = flagsOf(schema).parse(args);
  if (line === "help") return line;
  const fields = line.words.map(
    ({ flag, text }): Field => (flag ? { key: flag.name, kind: "text", text } : parseField(text, undefined)),
  );
  const checks = !line.own.has("no-check");
  const values = assembleFields(await withFilesRead(fields, call), schema, checks);
  const json = jsonToSend(values);
  if (checks) checkValue(values, schema, "");
  refuseLongIntegers(values);
  return { values: JSON.parse(json), printsJson: line.own.has("json") };
}

/** The client library writes numbers as doubles. */
function refuseLongIntegers(value: unknown): void {
  if (!(value instanceof ExactNumber)) {
    if (typeof value === "object") Object.values(value ?? {}).forEach(refuseLongIntegers);
  } else if (
    !Number.isFinite(Number(value.text)) ||
    (/^-?\d+$/.test(value.text) && !Number.isSafeInteger(Number(value.text)))
  )
    throw new UsageError(`${value.text} cannot be sent as a number without losing digits`);
}
