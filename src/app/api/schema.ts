import { entriesOf, type Follow, listOf, type Part } from "./parts.js";

/** One level of a JSON schema, with its references and combinations merged. Deeper levels are made on demand. */
export interface Schema {
  /** Empty if anything goes. */
  readonly types: readonly string[];
  readonly choices?: readonly unknown[];
  /** The parts under its `oneOf` and `anyOf`, at any depth. */
  readonly branches: readonly Part[];
  readonly required: readonly string[];
  readonly keys: readonly string[];
  /** The remaining keywords, such as `format` and `minimum`. */
  readonly keywords: Part;
  readonly isIntOrString: boolean;
  /** What it was made from, and the way to look up the references in those. */
  readonly sources: readonly unknown[];
  readonly follow: Follow;
  property(key: string): Schema;
  items(): Schema;
}

export function readSchema(follow: Follow, ...sources: unknown[]): Schema {
  const certain = gather(follow, sources, ["allOf"]);
  const possible = gather(follow, sources, ["allOf", "oneOf", "anyOf"]);
  const keywords: Part = Object.assign({}, ...certain.toReversed());
  const branches = possible.filter((part) => !certain.includes(part));
  const isOpen = branches.some((part) => !(part.type ?? part.allOf ?? part.oneOf ?? part.anyOf));
  const typed = typesOf(keywords).length > 0 ? [keywords] : isOpen ? [] : branches;
  const types = [...new Set(typed.flatMap((part) => typesOf(part)))];
  if (types.length > 0 && possible.some((part) => part.nullable ?? part["x-nullable"])) types.push("null");
  // A long list of records asks for the same few schemas again and again.
  const made = new Map<string, Schema>();
  const inner = (name: string, pick: (part: Part) => unknown): Schema => {
    let schema = made.get(name);
    if (!schema) {
      const sure = certain.map(pick).filter(Boolean);
      schema = readSchema(follow, ...(sure.length > 0 ? sure : [{ anyOf: branches.map(pick).filter(Boolean) }]));
      made.set(name, schema);
    }
    return schema;
  };
  const keys = [...new Set(possible.flatMap((part) => entriesOf(part.properties).map(([key]) => key)))];
  return {
    types,
    choices: choicesOf(keywords) ?? branchChoices(branches),
    branches,
    required: [...new Set(certain.flatMap((part) => (Array.isArray(part.required) ? part.required.map(String) : [])))],
    keys,
    keywords,
    isIntOrString: isIntOrString(keywords),
    sources,
    follow,
    property: (key) =>
      keys.includes(key)
        ? inner(`.${key}`, (part) => part.properties?.[key])
        : possible.some((part) => part.patternProperties)
          ? inner(`.${key}`, (part) => byPattern(part, key) ?? part.additionalProperties)
          : inner("others", (part) => part.additionalProperties),
    items: () => inner("items", (part) => part.items),
  };
}

export function isList(schema: Schema): boolean {
  return schema.types.includes("array") || (schema.types.length === 0 && schema.keywords.items !== undefined);
}

export function isRecord(schema: Schema): boolean {
  return schema.types.includes("object") || (schema.types.length === 0 && schema.keys.length > 0);
}

export function isSwitch(schema: Schema): boolean {
  return schema.types.filter((type) => type !== "null").join() === "boolean";
}

/** The schema of one word on the command line: a list is given an item at a time. */
export function wordSchema(schema: Schema): Schema {
  return isList(schema) ? schema.items() : schema;
}

/** The values that its enum names, or that of any branch. Unless it has `choices`, others may fit too. */
export function listedValues({ choices, branches }: Schema): readonly unknown[] {
  return choices ?? branches.flatMap((part) => choicesOf(part) ?? []);
}

export function typesOf(part: Part): string[] {
  return isIntOrString(part) ? ["integer", "string"] : listOf<string>(part.type).map(String);
}

/** Kubernetes has two ways to say so. */
function isIntOrString(part: Part): boolean {
  return part.format === "int-or-string" || part["x-kubernetes-int-or-string"] === true;
}

function byPattern(part: Part, key: string): Part | undefined {
  try {
    return entriesOf(part.patternProperties).find(([pattern]) => new RegExp(pattern, "u").test(key))?.[1];
  } catch {
    return {};
  }
}

function gather(follow: Follow, sources: readonly unknown[], combinations: readonly string[]): Part[] {
  const parts = new Set<Part>();
  // A set's loop also visits what is added during it, and each part only once, which ends cycles.
  const pending = new Set(sources);
  for (const source of pending) {
    const part = follow(source);
    parts.add(part);
    for (const child of combinations.flatMap((key) => listOf(part[key]))) pending.add(child);
  }
  return [...parts];
}

export function choicesOf(part: Part): unknown[] | undefined {
  if ("const" in part) return [part.const];
  return Array.isArray(part.enum) && part.enum.length > 0 ? part.enum : undefined;
}

function branchChoices(branches: readonly Part[]): unknown[] | undefined {
  const lists = branches.map((part) => (part.type === "null" ? [null] : choicesOf(part)));
  return lists.length > 0 && lists.every(Boolean) ? lists.flat() : undefined;
}
