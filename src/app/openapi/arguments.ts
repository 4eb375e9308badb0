import { UsageError } from "../../base/errors.js";
import { checkValue } from "../api/check.js";
import { Flags, type OwnFlag } from "../api/flags.js";
import { textOf } from "../api/json.js";
import { isList, isRecord, type Schema } from "../api/schema.js";
import { itemsIn, jsonListIn, parseJson, typedValue, wholeValue } from "../api/values.js";
import type { Inputs, Operation, Parameter } from "./operations.js";

export interface Given {
  readonly inputs: Inputs;
  readonly values: ReadonlyMap<Parameter, unknown>;
  /** The `key=value` words. */
  readonly fields: readonly string[];
  readonly body?: string;
  readonly contentType?: string;
  readonly all: boolean;
  /** As `NAME: VALUE`. */
  readonly headers: readonly string[];
  readonly includesHeaders: boolean;
  readonly isDryRun: boolean;
  readonly checks: boolean;
}

const NEXT_PAGES: OwnFlag = {
  name: "all",
  whenTaken: "all-pages",
  summary: "follow Link headers and print every page",
};
const COMMON_FLAGS: readonly OwnFlag[] = [
  { name: "header", value: "'NAME: VALUE'", repeats: true, summary: "send this header too; repeatable" },
  { name: "include", summary: "print the status and the headers before the body" },
  { name: "dry-run", summary: "print the request as a curl line, and send nothing" },
  { name: "no-check", summary: "let the server judge the request" },
];

export function parseArguments(operation: Operation, args: readonly string[]): Given | "help" {
  const inputs = operation.inputs();
  const line = flagsOf(operation, inputs).parse(args);
  if (line === "help") return line;
  const { own } = line;
  const headers = own.get("header") ?? [];
  const words = new Map<Parameter, string[]>();
  const plain: string[] = [];
  for (const { flag, text } of line.words) {
    if (flag && !words.has(flag)) words.set(flag, []);
    (flag ? words.get(flag) : plain)?.push(text);
  }
  for (const [index, parameter] of inputs.positionals.entries()) {
    if (index < plain.length) words.set(parameter, [plain[index]]);
  }
  for (const flag of inputs.flags) {
    const only = onlyValueOf(flag);
    if (only !== undefined && !words.has(flag)) words.set(flag, [only]);
  }
  const checks = !own.has("no-check");
  const isGiven = (each: Parameter): boolean =>
    words.has(each) ||
    (each.place === "header" && headers.some((line) => line.toLowerCase().startsWith(`${each.name.toLowerCase()}:`)));
  const missing = [...inputs.positionals, ...(checks ? inputs.flags : [])].filter(
    (each) => each.required && !isGiven(each),
  );
  if (missing.length > 0) throw new UsageError(`missing ${missing.map(labelOf).join(", ")}; see --help`);
  const fields = plain.slice(inputs.positionals.length);
  if (fields.length > 0 && inputs.bodies.length === 0) {
    throw new UsageError(`unexpected argument ${JSON.stringify(fields[0])}; see --help`);
  }
  return {
    inputs,
    values: new Map([...words].map(([parameter, given]) => [parameter, readParameter(parameter, given, checks)])),
    fields,
    body: own.get("body")?.[0],
    contentType: own.get("content-type")?.[0],
    all: own.has("all"),
    headers,
    includesHeaders: own.has("include"),
    isDryRun: own.has("dry-run"),
    checks,
  };
}

export function flagsOf({ method }: Operation, { flags, bodies }: Inputs): Flags<Parameter> {
  const types = bodies.map(({ type }) => type);
  // A parameter of either name has been given another flag.
  const ofBody: OwnFlag[] = [
    { name: "body", whenTaken: "body", value: "TEXT|@FILE|-", summary: "the whole body" },
    { name: "content-type", whenTaken: "content-type", value: "TYPE", choices: types, summary: types.join(", ") },
  ];
  return new Flags(flags, [
    ...(bodies.length > 0 ? ofBody : []),
    ...(method === "GET" ? [NEXT_PAGES] : []),
    ...COMMON_FLAGS,
  ]);
}

/** A required header that can have one value only need not be typed. */
export function onlyValueOf({ place, required, schema }: Parameter): string | undefined {
  return place === "header" && required && schema.choices?.length === 1 ? textOf(schema.choices[0]) : undefined;
}

export function labelOf({ place, flag }: Parameter): string {
  return place === "path" ? flag.toUpperCase().replaceAll("-", "_") : `--${flag}`;
}

function readParameter(parameter: Parameter, words: readonly string[], checks: boolean): unknown {
  const value = combine(parameter, words);
  if (checks) checkValue(value, parameter.schema, labelOf(parameter));
  return value;
}

function combine(parameter: Parameter, words: readonly string[]): unknown {
  const { schema, place, style } = parameter;
  const label = labelOf(parameter);
  if (isList(schema)) {
    if (style === "json" && words.length === 1 && words[0].startsWith("[")) return parseJson(words[0], label);
    // An argument can't be repeated, so there a comma separates the items.
    const given = place === "path" && !jsonListIn(words[0], schema) ? words[0].split(",") : words;
    return given.length === 1 ? wholeValue(given[0], schema) : given.flatMap((word) => itemsIn(word, schema));
  }
  const isText =
    schema.types.some((type) => /^(?:string|integer|number|boolean)$/.test(type)) && !words[0].includes("=");
  if (isRecord(schema) && !isText && !/^\s*\{/.test(words[0])) {
    return Object.fromEntries(
      (place === "path" ? words[0].split(",") : words).map((word) => entry(word, schema, label)),
    );
  }
  if (words.length > 1) throw new UsageError(`${label} is given twice, and takes one value`);
  return wholeValue(words[0], schema);
}

function entry(word: string, schema: Schema, label: string): [string, unknown] {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
  if (key === undefined) throw new UsageError(`${label} expects KEY=VALUE or JSON, got ${JSON.stringify(word)}`);
  return [key, typedValue(text, schema.property(key))];
}
