import { UsageError } from "../../base/errors.js";
import { ExactNumber, parseExact, textOf } from "./json.js";
import { isList, isRecord, type Schema } from "./schema.js";

const NUMBER = /^-?\d+(\.\d+)?([eE][+-]?\d+)?$/;

/** Gives a word the type that the schema asks for. A word that doesn't fit stays text, for `checkValue` to refuse. */
export function typedValue(word: string, schema: Schema): unknown {
  const allows = (type: string): boolean => schema.types.includes(type);
  const choice =
    schema.types.length === 0 ? schema.choices?.find((one) => one !== null && textOf(one) === word) : undefined;
  if (choice !== undefined) return parseExact(JSON.stringify(choice));
  // A string where the schema wants an integer or a string is a name, such as that of a port.
  if (allows("string") && !(schema.isIntOrString && /^(?:0|-?[1-9]\d*)$/.test(word))) return word;
  if ((allows("integer") || allows("number")) && NUMBER.test(word)) {
    return new ExactNumber(word.replace(/^(-?)0+(?=\d)/, "$1"));
  }
  if (allows("boolean") && (word === "true" || word === "false")) return word === "true";
  if (allows("null") && word === "null") return null;
  return (isRecord(schema) || isList(schema)) && /^\s*[[{]/.test(word) ? parseJson(word, "the value") : word;
}

export function parseJson(text: string, label: string): unknown {
  try {
    return parseExact(text);
  } catch (error) {
    throw new UsageError(`${label} is not valid JSON: ${(error as Error).message.replace(/\s+/g, " ")}`);
  }
}
