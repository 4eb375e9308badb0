import { UsageError } from "../../base/errors.js";
import { fits } from "./check.js";
import { ExactNumber, parseExact, textOf } from "./json.js";
import { isList, isRecord, listedValues, type Schema, typesOf } from "./schema.js";

const NUMBER = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

/** The value of a flag or a field that is given once. Where a list is one choice of several, it is the one that fits. */
export function wholeValue(word: string, schema: Schema): unknown {
  const asList = (): unknown => itemsIn(word, schema);
  const asOne = (): unknown => typedValue(word, schema);
  if (isList(schema)) return firstThatFits(schema, asList(), () => [asOne()]);
  const mayBeList = schema.branches.some((part) => typesOf(part).includes("array"));
  return mayBeList ? firstThatFits(schema, asOne(), () => [asList()]) : asOne();
}

/** What one word adds to a list: the items of a JSON list, or else itself. */
export function itemsIn(word: string, list: Schema): unknown[] {
  return jsonListIn(word, list) ?? [typedValue(word, list.items())];
}

/** Text such as `[abc]` or `[draft] notes` is not JSON, and so is no list. */
export function jsonListIn(word: string, list: Schema): unknown[] | undefined {
  const value = /^\s*\[/.test(word) ? jsonIn(word) : undefined;
  return isDeepEnough(value, list) ? value : undefined;
}

/** Gives a word the type that the schema asks for. A word that doesn't fit stays text, for `checkValue` to refuse. */
export function typedValue(word: string, schema: Schema): unknown {
  return firstThatFits(schema, likeliestValue(word, schema), () => {
    // null fits everything, so it is sent only where the schema has it.
    const json = NUMBER.test(word) ? numberIn(word) : (jsonIn(word) ?? undefined);
    const values = json === undefined || typeof json === "string" ? [word] : [json, word];
    return word === "null" && schema.branches.some((part) => typesOf(part).includes("null")) ? [null] : values;
  });
}

export function parseJson(text: string, label: string): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    throw new UsageError(`${label} is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`);
  }
}

/** Each branch of a schema may read a word in its own way, and one that refuses it does not speak for the others. */
function firstThatFits(schema: Schema, likeliest: unknown, others: () => unknown[]): unknown {
  const hasChoice = schema.branches.length > 1 || schema.types.filter((type) => type !== "null").length > 1;
  if (!hasChoice || fits(likeliest, schema)) return likeliest;
  const fitting = others().find((value) => fits(value, schema));
  return fitting === undefined ? likeliest : fitting;
}

function likeliestValue(word: string, schema: Schema): unknown {
  const allows = (type: string): boolean => schema.types.includes(type);
  const listed = listedValues(schema).filter((one) => one !== null && textOf(one) === word);
  // With one type, that decides: descriptions often write an enum's numbers as strings, or the other way round.
  const hasOneType = schema.types.filter((type) => type !== "null").length === 1;
  if (listed.length > 0 && !hasOneType) return parseExact(JSON.stringify(listed[0]));
  // A string where the schema wants an integer or a string is a name, such as that of a port.
  if (allows("string") && !(schema.isIntOrString && /^(?:0|-?[1-9]\d*)$/.test(word))) return word;
  if ((allows("integer") || allows("number")) && NUMBER.test(word)) return numberIn(word);
  if (allows("boolean") && (word === "true" || word === "false")) return word === "true";
  if (allows("null") && word === "null") return null;
  if (allows("string") || !(isRecord(schema) || isList(schema)) || !/^\s*[[{]/.test(word)) return word;
  return schema.branches.length > 1 ? (jsonIn(word) ?? word) : parseJson(word, "the value");
}

/** In a list of lists, `[1,2]` is one item and `[[1,2]]` is the whole. */
function isDeepEnough(value: unknown, list: Schema): value is unknown[] {
  if (!Array.isArray(value)) return false;
  const items = list.items();
  const holdsOnlyLists = isList(items) && items.types.every((type) => type === "array" || type === "null");
  return !holdsOnlyLists || value.every((item) => isDeepEnough(item, items));
}

function numberIn(word: string): ExactNumber {
  return new ExactNumber(word.replace(/^(-?)0+(?=\d)/, "$1"));
}

function jsonIn(word: string): unknown {
  try {
    return parseExact(word);
  } catch {
    return undefined;
  }
}
