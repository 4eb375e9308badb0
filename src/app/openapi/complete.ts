import { fieldWords, valuesOf } from "../api/complete.js";
import { isSwitch } from "../api/schema.js";
import { findFlag, ownFlags, takesValue } from "./arguments.js";
import { takesFields } from "./body.js";
import type { Inputs, Operation } from "./operations.js";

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
  return parameter ? !isSwitch(parameter.schema) : takesValue(ownFlags(operation, inputs).get(name));
}

function flagValues(inputs: Inputs, name: string): string[] {
  if (name === "content-type") return inputs.bodies.map(({ type }) => type);
  const parameter = findFlag(inputs, name);
  return parameter ? valuesOf(parameter.schema) : [];
}
