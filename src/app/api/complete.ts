import { locateField } from "./fields.js";
import { textOf } from "./json.js";
import { isRecord, listedValues, type Schema, wordSchema } from "./schema.js";

export function fieldWords(root: Schema, word: string): string[] {
  const [, key] = /^([^=]+)=/.exec(word) ?? [];
  if (key) return valuesOf(locateField(key, root).schema).map((value) => `${key}=${value}`);
  const prefix = word.slice(0, word.lastIndexOf(".") + 1);
  const schema = prefix ? locateField(prefix.slice(0, -1), root).schema : root;
  return schema.keys.flatMap((name) => {
    const field = schema.property(name);
    return field.keywords.readOnly ? [] : [`${prefix}${name}${isRecord(wordSchema(field)) ? ":=" : "="}`];
  });
}

export function valuesOf(schema: Schema): string[] {
  const item = wordSchema(schema);
  const listed = listedValues(item).map(textOf).filter(Boolean);
  return !item.choices && item.types.includes("boolean") ? [...listed, "true", "false"] : listed;
}
