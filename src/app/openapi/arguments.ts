import { didYouMean } from "../../argv/suggest.js";
import { UsageError } from "../../base/errors.js";
import { checkValue } from "../api/check.js";
import { textOf } from "../api/json.js";
import { isList, isRecord, isSwitch, type Schema } from "../api/schema.js";
import { parseJson, typedValue } from "../api/values.js";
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

const TAKING_VALUES = ["body", "content-type", "header"];

export function parseArguments(operation: Operation, args: readonly string[]): Given | "help" {
  const inputs = operation.inputs();
  const own = ownFlags(operation, inputs);
  const words = new Map<Parameter, string[]>();
  const settings = new Map<string, string>();
  const plain: string[] = [];
  const headers: string[] = [];
  for (let index = 0; index < args.length; index++) {
    if (args[index] === "--") {
      plain.push(...args.slice(index + 1));
      break;
    }
    const [, name, attached] = /^--([^=]+)(?:=(.*))?$/s.exec(args[index]) ?? [];
    if (name === undefined) {
      if (/^-(?:h|help|\?)$/.test(args[index])) return "help";
      if (/^-[A-Za-z]$/.test(args[index]))
        throw new UsageError(`unknown option ${args[index]}; if it is a value, put -- before it`);
      plain.push(args[index]);
      continue;
    }
    const take = (): string => {
      if (attached === undefined && ++index === args.length) throw new UsageError(`--${name} needs a value`);
      return attached ?? args[index];
    };
    const parameter = own.has(name) ? undefined : findFlag(inputs, name);
    if (parameter) {
      const isBare =
        isSwitch(parameter.schema) && attached === undefined && !/^(true|false)$/.test(args[index + 1] ?? "");
      if (!words.has(parameter)) words.set(parameter, []);
      words.get(parameter)?.push(isBare ? "true" : take());
    } else if (own.has(name)) {
      const meaning = own.get(name) as string;
      if (settings.has(meaning)) throw new UsageError(`--${name} is given twice`);
      if (!takesValue(meaning) && attached !== undefined) throw new UsageError(`--${name} takes no value`);
      if (meaning === "header") headers.push(take());
      else settings.set(meaning, takesValue(meaning) ? take() : "");
    } else {
      const known = [...inputs.flags.map(({ flag }) => flag), ...own.keys()].map((flag) => `--${flag}`);
      throw new UsageError(`unknown option --${name}${didYouMean(`--${name}`, known) || "; see --help"}`);
    }
  }
  for (const [index, parameter] of inputs.positionals.entries()) {
    if (index < plain.length) words.set(parameter, [plain[index]]);
  }
  for (const flag of inputs.flags) {
    const only = onlyValueOf(flag);
    if (only !== undefined && !words.has(flag)) words.set(flag, [only]);
  }
  const checks = !settings.has("no-check");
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
    body: settings.get("body"),
    contentType: settings.get("content-type"),
    all: settings.has("all"),
    headers,
    includesHeaders: settings.has("include"),
    isDryRun: settings.has("dry-run"),
    checks,
  };
}

/** The flags that are not the API's, by spelling, with their meanings. An API's parameter keeps its name. */
export function ownFlags({ method }: Operation, inputs: Inputs): Map<string, string> {
  const meanings = [...(method === "GET" ? ["all"] : []), "header", "include", "dry-run", "no-check"];
  const spell = (name: string): string =>
    !findFlag(inputs, name) ? name : name === "all" ? "all-pages" : `fnsh-${name}`;
  const ofBody = inputs.bodies.length > 0 ? ["body", "content-type"] : [];
  return new Map([
    ...ofBody.map((name) => [name, name] as const),
    ...meanings.map((name) => [spell(name), name] as const),
  ]);
}

export function takesValue(meaning: string | undefined): boolean {
  return TAKING_VALUES.includes(meaning ?? "");
}

/** A required header that can have one value only need not be typed. */
export function onlyValueOf({ place, required, schema }: Parameter): string | undefined {
  return place === "header" && required && schema.choices?.length === 1 ? textOf(schema.choices[0]) : undefined;
}

export function findFlag({ flags }: Inputs, word: string): Parameter | undefined {
  return flags.find(({ flag }) => flag === word) ?? flags.find(({ name }) => name === word);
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
    const items = schema.items();
    // An argument can't be repeated, so there a comma separates the items.
    return (place === "path" ? words[0].split(",") : words).map((word) => typedValue(word, items));
  }
  const isText =
    schema.types.some((type) => /^(?:string|integer|number|boolean)$/.test(type)) && !words[0].includes("=");
  if (isRecord(schema) && !isText && !/^\s*\{/.test(words[0])) {
    return Object.fromEntries(
      (place === "path" ? words[0].split(",") : words).map((word) => entry(word, schema, label)),
    );
  }
  if (words.length > 1) throw new UsageError(`${label} is given twice, and takes one value`);
  return typedValue(words[0], schema);
}

function entry(word: string, schema: Schema, label: string): [string, unknown] {
  const [, key, text] = /^([^=]+)=(.*)$/s.exec(word) ?? [];
  if (key === undefined) throw new UsageError(`${label} expects KEY=VALUE or JSON, got ${JSON.stringify(word)}`);
  return [key, typedValue(text, schema.property(key))];
}
