import { type OutputUnit, type Schema as Rules, validate } from "@cfworker/json-schema";
import { didYouMean } from "../../argv/suggest.js";
import { UsageError } from "../../base/errors.js";
import { stringifyExact, textOf } from "./json.js";
import { entriesOf, type Follow, isPart, listOf, type Part, stepsOf } from "./parts.js";
import { choicesOf, listedValues, type Schema, typesOf } from "./schema.js";

const TYPE_NAMES: Record<string, string> = {
  string: "a string",
  integer: "an integer",
  number: "a number",
  boolean: "true or false",
  array: "a list",
  object: "a JSON object",
  null: "null",
};
/** Of the faults at one place, the first of these says the most. */
const FAULTS = ["minimum", "maximum", "required", "enum", "type"];

/** Refuses a wrong type, a value outside an enum or a range, and a missing field. The rest is the server's to judge. */
export function checkValue(value: unknown, schema: Schema, label: string): void {
  const depthOf = ({ instanceLocation }: OutputUnit): number => instanceLocation.split("/").length;
  const [fault] = faultsOf(value, schema)
    .filter(({ keyword }) => FAULTS.includes(keyword))
    .sort((one, other) => depthOf(other) - depthOf(one) || FAULTS.indexOf(one.keyword) - FAULTS.indexOf(other.keyword));
  if (!fault) return;
  let [part, rules, name] = [value as Part, schema, label];
  for (const key of stepsOf(fault.instanceLocation)) {
    if (!Array.isArray(part)) name = name ? `${name}.${key}` : key;
    [part, rules] = [(part as Part)[key], Array.isArray(part) ? rules.items() : rules.property(key)];
  }
  if (fault.keyword === "required") checkRequired(Object.keys(part), rules, (key) => (name ? `${name}.${key}` : key));
  // The field may be read-only by another part of the schema.
  if (fault.keyword === "required" && rules.required.some((key) => !(key in part))) return;
  const [wanted, advice = ""] = describeWanted(part, rules, fault);
  const got = stringifyExact(part).slice(0, 80);
  throw new UsageError(
    `${name || "the body"} ${wanted ? `expects ${wanted}, got ${got}${advice}` : `is refused: ${fault.error}`}`,
  );
}

export function fits(value: unknown, schema: Schema): boolean {
  return faultsOf(value, schema).length === 0;
}

export function checkRequired(keys: readonly string[], schema: Schema, path = (key: string): string => key): void {
  const missing = schema.required.filter((key) => !keys.includes(key) && !schema.property(key).keywords.readOnly);
  if (missing.length > 0) throw new UsageError(`missing required field ${missing.map(path).join(", ")}`);
}

function describeWanted(value: unknown, schema: Schema, { keyword }: OutputUnit): string[] {
  const { types, choices, branches, keywords } = schema;
  const spellings = listedValues(schema).flatMap((choice) => (choice === null ? [] : [textOf(choice)]));
  if (keyword === "enum" && spellings.length > 0) {
    const open = choices ? [] : branches.filter((part) => !choicesOf(part)).flatMap(typesOf);
    const others = [...new Set(open)].flatMap((type) => TYPE_NAMES[type] ?? []);
    return [[`one of ${spellings.join(", ")}`, ...others].join(", or "), didYouMean(textOf(value), spellings)];
  }
  if (keyword === "type") return [types.flatMap((type) => TYPE_NAMES[type] ?? []).join(" or ")];
  return keyword.endsWith("imum") && keyword in keywords
    ? [`at ${keyword === "minimum" ? "least" : "most"} ${keywords[keyword]}`]
    : [];
}

function faultsOf(value: unknown, { sources, follow }: Schema): OutputUnit[] {
  // References are followed only as far as the value leads.
  const known: Record<string, Rules> = Object.create(null);
  const lookUp = new Proxy(known, { get: (_, $ref: string) => (known[$ref] ??= rulesOf(follow({ $ref }), follow)) });
  try {
    return validate(JSON.parse(stringifyExact(value)), rulesOf({ allOf: sources }, follow), "2020-12", lookUp).errors;
  } catch {
    // A schema that refers to itself without end, or a pattern in another dialect.
    return [];
  }
}

/** The part of a schema that is certain enough to refuse a request by, in the words of JSON Schema 2020-12. */
function rulesOf(part: unknown, follow: Follow): Rules {
  if (!isPart(part)) return {};
  if (typeof part.$ref === "string")
    return Object.keys(part).length === 1 ? { $ref: part.$ref } : rulesOf(follow(part), follow);
  const inner = (child: unknown): Rules => rulesOf(child, follow);
  const each = (list: unknown): Rules[] | undefined =>
    Array.isArray(list) && list.length > 0 ? list.map(inner) : undefined;
  const byName = (parts: unknown): Record<string, Rules> =>
    Object.fromEntries(entriesOf(parts).map(([name, child]) => [name, inner(child)]));
  const types = typesOf(part);
  const choices = "const" in part ? [part.const] : listOf<unknown>(part.enum);
  const alternatives = [part.anyOf, part.oneOf].map(each).flatMap((anyOf) => (anyOf ? [{ anyOf }] : []));
  return {
    // null has to be asked for, and to many servers means "remove", whatever their descriptions say.
    type: types.length > 0 && types.every((type) => Object.hasOwn(TYPE_NAMES, type)) ? [...types, "null"] : undefined,
    // Descriptions often write an enum's numbers as strings, or the other way round.
    enum:
      choices.length > 0
        ? [null, ...choices.flatMap((choice) => [choice, textOf(choice), numberIn(choice)])]
        : undefined,
    minimum: numberIn(part.minimum) ?? undefined,
    maximum: numberIn(part.maximum) ?? undefined,
    required: Array.isArray(part.required)
      ? part.required.map(String).filter((key) => !follow(part.properties?.[key]).readOnly)
      : undefined,
    properties: byName(part.properties),
    patternProperties: byName(part.patternProperties),
    additionalProperties: isPart(part.additionalProperties) ? inner(part.additionalProperties) : undefined,
    prefixItems: each(part.prefixItems ?? part.items),
    items: isPart(part.items) ? inner(part.items) : undefined,
    allOf: [...(each(part.allOf) ?? []), ...alternatives],
  } as Rules;
}

function numberIn(value: unknown): number | null {
  return `${value}`.trim() !== "" && Number.isFinite(Number(`${value}`)) ? Number(value) : null;
}
