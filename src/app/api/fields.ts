import { didYouMean } from "../../argv/suggest.js";
import { UsageError } from "../../base/errors.js";
import type { Call } from "../application.js";
import { isJsonObject } from "./json.js";
import { listOf, type Part } from "./parts.js";
import { isList, isRecord, type Schema, wordSchema } from "./schema.js";
import { fileSource, textIn } from "./sources.js";
import { itemsIn, parseJson, wholeValue } from "./values.js";

export interface Field {
  readonly key: string;
  readonly kind: "text" | "json" | "file" | "contents";
  readonly text: string;
}

/** `key=@x` is a file only where the schema expects one, so that `handle=@ann` stays text. */
export function parseField(word: string, schema: Schema | undefined): Field {
  const [, key, operator, text] = /^(.+?)(:=|=|@)(.*)$/s.exec(word) ?? [];
  if (key === undefined) throw new UsageError(`expected KEY=VALUE or KEY:=JSON, got ${JSON.stringify(word)}`);
  if (
    operator === "=" &&
    text.startsWith("@") &&
    schema &&
    (!schema.keys.includes(key) || isFile(schema.property(key)))
  ) {
    return { key, kind: "file", text: text.slice(1) };
  }
  return { key, kind: operator === "=" ? "text" : operator === "@" ? "file" : "json", text };
}

export function isFile(schema: Schema): boolean {
  const item = wordSchema(schema);
  const { format, contentMediaType } = item.keywords;
  const isUntyped = item.types.length === 0 && !isRecord(item) && !item.choices;
  return isUntyped || item.types.includes("file") || format === "binary" || contentMediaType !== undefined;
}

/** The fields, with the text of each file in place of its name. */
export async function withFilesRead(fields: readonly Field[], call: Call): Promise<Field[]> {
  if (fields.filter(({ kind, text }) => kind === "file" && text === "-").length > 1)
    throw new UsageError("stdin can be sent only once");
  const read = async (field: Field): Promise<Field> =>
    field.kind === "file"
      ? {
          ...field,
          kind: "contents",
          text: await textIn(await fileSource(field.text, call), `${field.key}@${field.text}`),
        }
      : field;
  return Promise.all(fields.map(read));
}

/** A repeated key makes a list. `owner.name` reaches into an object that the schema has, and `items[0]` into a list. */
export function assembleFields(fields: readonly Field[], root: Schema, checks = true): Part {
  const result: Part = Object.create(null);
  for (const field of fields) {
    const { key } = field;
    const { path, schema } = locateField(key, root, checks);
    let parent = result;
    for (const [depth, step] of path.entries()) {
      if (typeof step === "number" && step > parent.length) throw new UsageError(`${key} leaves a gap in its list`);
      if (depth === path.length - 1) break;
      const holdsList = typeof path[depth + 1] === "number";
      if (!Object.hasOwn(parent, step)) parent[step] = holdsList ? [] : Object.create(null);
      parent = parent[step];
      if (holdsList ? !Array.isArray(parent) : !isJsonObject(parent))
        throw new UsageError(`${step} is given both as a value and as ${holdsList ? "a list" : "an object"}`);
    }
    const last = path[path.length - 1];
    const isRepeated = Object.hasOwn(parent, last);
    if (isRepeated && !isList(schema) && schema.types.length > 0) throw new UsageError(`${key} is given twice`);
    if (isRepeated) {
      parent[last] = listOf(parent[last]);
      for (const item of furtherItems(field, schema)) parent[last].push(item);
    } else parent[last] = firstValue(field, schema);
  }
  return result;
}

export function locateField(key: string, schema: Schema, checks = true): { path: (string | number)[]; schema: Schema } {
  const [, head = "", places = "", rest] =
    (!schema.keys.includes(key) && /^([^.[]+)((?:\[\d+\])*)(?:\.(.+))?$/s.exec(key)) || [];
  const indexes = places.match(/\d+/g)?.map(Number) ?? [];
  const inner = indexes.reduce((list) => list.items(), schema.property(head));
  if (indexes.length > 0 ? isList(schema.property(head)) : rest !== undefined && isRecord(inner)) {
    const further = rest === undefined ? { path: [], schema: inner } : locateField(rest, inner, checks);
    return { path: [head, ...indexes, ...further.path], schema: further.schema };
  }
  const { additionalProperties, patternProperties } = schema.keywords;
  if (checks && !schema.keys.includes(key) && additionalProperties === false && !patternProperties)
    throw new UsageError(`unknown field ${JSON.stringify(key)}${didYouMean(key, schema.keys)}`);
  return { path: [key], schema: schema.property(key) };
}

function firstValue({ key, kind, text }: Field, schema: Schema): unknown {
  if (kind === "json") return parseJson(text, key);
  return kind === "text" ? wholeValue(text, schema) : isList(schema) ? [text] : text;
}

function furtherItems(field: Field, schema: Schema): unknown[] {
  return field.kind === "text" && isList(schema) ? itemsIn(field.text, schema) : listOf(firstValue(field, schema));
}
