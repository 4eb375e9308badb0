import { fieldWords, valuesOf } from "../api/complete.js";
import { flagsOf } from "./arguments.js";
import { takesFields } from "./body.js";
import type { Operation } from "./operations.js";

export function completeOperation(operation: Operation, args: readonly string[], word: string): string[] {
  const inputs = operation.inputs();
  const [body] = inputs.bodies;
  return flagsOf(operation, inputs).complete(args, word, (position) => {
    if (position < inputs.positionals.length) return valuesOf(inputs.positionals[position].schema);
    return body && takesFields(body.type) ? fieldWords(body.schema, word) : undefined;
  });
}
