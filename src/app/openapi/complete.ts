import { findFlag, isSwitch, ownFlags, takesValue } from "./arguments.js";
import { takesFields } from "./body.js";
import { locateField } from "./fields.js";
import { textOf } from "./json.js";
import type { Inputs, Operation } from "./operations.js";
import { isRecord, type Schema, wordSchema } from "./schema.js";

export function completeOperation(operation: Operation, args: readonly string[], word: string): string[] {
  const inputs = operation.inputs();
  let position = 0;
  let awaited: string | undefined;
  for (const arg of args) {
    if (awaited) awaited = undefined;
    else if (!arg.startsWith("--")) position++;
    else if (awaitsValue(operation, inputs, arg.slice(2))) awaited = arg.slice(2);
  }
  if (awaited) return flagValues(inputs, awaited);
  const [, attached] = /^--([^=]+)=/.exec(word) ?? [];
  if (attached) return flagValues(inputs, attached).map((value) => `--${attached}=${value}`);
  const flags = [...inputs.flags.map(({ flag }) => flag), ...ownFlags(operation, inputs).keys(), "help"].map(
    (flag) => `--${flag}`,
  );
  if (word.startsWith("-")) return flags;
  if (position < inputs.positionals.length) return valuesOf(inputs.positionals[position].schema);
  const [body] = inputs.bodies;
  return body && takesFields(body.type) ? fieldWords(body.schema, word) : flags;
}

function awaitsValue(operation: Operation, inputs: Inputs, name: string): boolean {
  const parameter = findFlag(inputs, name);
  return parameter ? !isSwitch(parameter) : takesValue(ownFlags(operation, inputs).get(name));
}

function flagValues(inputs: Inputs, name: string): string[] {
  if (name === "content-type") return inputs.bodies.map(({ type }) => type);
  const parameter = findFlag(inputs, name);
  return parameter ? valuesOf(parameter.schema) : [];
}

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
  const { choices, types } = wordSchema(schema);
  return choices?.map(textOf).filter(Boolean) ?? (types.includes("boolean") ? ["true", "false"] : []);
}
