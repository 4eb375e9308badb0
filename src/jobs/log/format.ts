import { createHash } from "node:crypto";
import { toExactText } from "../../base/exact-text.js";
import type { Item } from "../../base/item-block.js";
import type { Form } from "../../lambda/form.js";
import type { Description } from "../description.js";

export const VERSION = 1;
const MAX_LAMBDA_TEXT = 200;
const MAX_ITEM_TEXT = 16 * 1024;
const SUFFIXES: Partial<Record<Form, string>> = { command: "f", arithmetic: "a" };

/** What every line of one job starts with. */
export interface Heading {
  readonly version: number;
  readonly command: string;
  readonly lambda?: string;
  readonly lambdaHash?: string;
}

/** Which item a line is about. */
export interface Content {
  readonly item?: string;
  readonly parameters?: readonly string[];
  readonly itemHash?: string;
}

/** The part of a line that a resume reads. */
export interface Entry extends Heading, Content {
  readonly succeeded: boolean;
}

export function headingOf({ verb, reverses, lambda: { form, source: lambda } }: Description): Heading {
  const command = `${verb}${SUFFIXES[form] ?? ""}${reverses ? " -v" : ""}`;
  return lambda.length > MAX_LAMBDA_TEXT
    ? { version: VERSION, command, lambdaHash: createHash("sha256").update(lambda, "latin1").digest("hex") }
    : { version: VERSION, command, lambda: toExactText(lambda) };
}

export function contentOf({ text, parameters }: Item, mustHash: boolean): Content {
  const size = parameters.reduce((sum, parameter) => sum + parameter.length + 1, 0);
  if (mustHash || Math.max(text.length, size) > MAX_ITEM_TEXT)
    return { itemHash: createHash("sha256").update(joinExactly(text, parameters), "latin1").digest("hex") };
  if (parameters.length === 1 && parameters[0] === text) return { item: toExactText(text) };
  return { item: toExactText(text), parameters: parameters.map(toExactText) };
}

/** Equal for equal contents, and for no others. */
export function keyOf({ item = "", parameters, itemHash }: Content): string {
  return itemHash === undefined ? joinExactly(item, parameters ?? [item]) : `#${itemHash}`;
}

export function isEntry(value: Partial<Record<keyof Entry, unknown>>): value is Entry {
  const { version, command, item, parameters = [], itemHash, succeeded } = value;
  if (version !== VERSION || typeof command !== "string" || typeof succeeded !== "boolean") return false;
  if (itemHash !== undefined) return typeof itemHash === "string" && /^[0-9a-f]{64}$/.test(itemHash);
  return typeof item === "string" && Array.isArray(parameters) && parameters.every((one) => typeof one === "string");
}

/** The lengths keep ("a b", "c") apart from ("a", "b c"). */
function joinExactly(text: string, parameters: readonly string[]): string {
  return parameters.reduce(
    (joined, parameter) => `${joined}${parameter.length}:${parameter}`,
    `${text.length}:${text}`,
  );
}
