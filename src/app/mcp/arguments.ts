import { didYouMean } from "../../argv/suggest.js";
import { UsageError } from "../../base/errors.js";
import { checkValue } from "../api/check.js";
import { assembleFields, type Field, parseField, withFilesRead } from "../api/fields.js";
import { ExactNumber, stringifyExact } from "../api/json.js";
import { claimName, kebabCase } from "../api/names.js";
import type { Part } from "../api/parts.js";
import { isSwitch, type Schema } from "../api/schema.js";
import type { Call } from "../application.js";

export const OWN_FLAGS = { json: "print the whole result as JSON", "no-check": "let the server judge the arguments" };

/** By flag, without its dashes: the argument's key. */
export function flagsOf(schema: Schema): Map<string, string> {
  const taken = new Set(["help"]);
  return new Map(schema.keys.map((key) => [claimName(taken, kebabCase(key) || "argument"), key]));
}

/** Ours give way to an argument of the same name. */
export function ownFlag(name: string, flags: ReadonlyMap<string, string>): string {
  return flags.has(name) ? `fnsh-${name}` : name;
}

export interface ToolCall {
  readonly values: Part;
  readonly printsJson: boolean;
}

export async function parseToolCall(schema: Schema, args: readonly string[], call: Call): Promise<ToolCall | "help"> {
  const flags = flagsOf(schema);
  const own = Object.keys(OWN_FLAGS).map((name) => ownFlag(name, flags));
  const given = new Set<string>();
  const fields: Field[] = [];
  for (let index = 0; index < args.length; index++) {
    if (args[index] === "-h") return "help";
    if (args[index] === "--") {
      fields.push(...args.slice(index + 1).map((word) => parseField(word, undefined)));
      break;
    }
    const [, name, attached] = /^--([^=]+)(?:=(.*))?$/s.exec(args[index]) ?? [];
    const key = name && (flags.get(name) ?? schema.keys.find((key) => key === name));
    if (name === undefined) fields.push(parseField(args[index], undefined));
    else if (key) {
      const isBare = isSwitch(schema.property(key)) && !/^(true|false)$/.test(args[index + 1] ?? "");
      const text = attached ?? (isBare ? "true" : args[++index]);
      if (text === undefined) throw new UsageError(`--${name} needs a value`);
      fields.push({ key, kind: "text", text });
    } else if (own.includes(name) && attached === undefined) given.add(name.replace(/^fnsh-/, ""));
    else {
      const known = [...flags.keys(), ...own].map((flag) => `--${flag}`);
      throw new UsageError(`unknown option --${name}${didYouMean(`--${name}`, known) || "; see --help"}`);
    }
  }
  const checks = !given.has("no-check");
  const values = assembleFields(await withFilesRead(fields, call), schema, checks);
  if (checks) checkValue(values, schema, "");
  refuseLongIntegers(values);
  return { values: JSON.parse(stringifyExact(values)), printsJson: given.has("json") };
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
