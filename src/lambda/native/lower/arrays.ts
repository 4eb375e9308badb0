import type { ArrayValue, Assignment, ParameterExpansionPart } from "unbash";
import { isNamedParameter } from "../../lambda.js";
import { compute, concat, number, printedBy, range, type Slot, type Step, type Text, transformed } from "../ir.js";
import { lowerArithmetic } from "./arithmetic.js";
import { type Context, refuse, unsupported } from "./context.js";
import { arrayKey, checkAssignable, findSlot, slotFor } from "./variables.js";
import { lowerFields, valueToSplit } from "./words.js";

/** `name=(words)` and `name+=(words)` in bash. */
export function lowerArrayAssignment(assignment: Assignment, { elements }: ArrayValue, context: Context): Step {
  if (context.scope.dialect !== "bash" || assignment.index) unsupported(assignment.text);
  const added = elements.flatMap((word) =>
    lowerFields(word, context).map((field) => {
      if (field.kind === "list") unsupported("$@");
      const value = valueToSplit(field, word);
      return value ? printedBy("putWords", value) : printedBy("putElement", field);
    }),
  );
  const slot = arrayToAssign(assignment.name, context);
  return { kind: "assign", slot, text: concat(assignment.append ? [slot, ...added] : added) };
}

/** A name is an array or a scalar throughout. */
export function arrayToAssign(name: string, context: Context): Slot {
  const { scope, lambda, frame } = context;
  if (findSlot(name, frame) || scope.variables.has(name) || isNamedParameter(name, lambda))
    refuse(`it assigns ${name}`);
  if (!findSlot(arrayKey(name), frame)) checkAssignable(name, context);
  return slotFor(arrayKey(name), context);
}

/** `${name[index]}`, `${name[*]}` and `${#name[@]}`, of an array that the lambda has made. */
export function lowerSubscript(part: ParameterExpansionPart, index: string, context: Context): Text {
  const array = findSlot(arrayKey(part.parameter), context.frame) ?? unsupported(part.text);
  if (part.text === `\${#${part.parameter}[${index}]}` && /^[@*]$/.test(index))
    return { kind: "decimal", value: compute("elementCount", array) };
  if (part.text === `\${${part.parameter}[*]}`) return transformed("joinElements", array);
  if (context.scope.dialect === "zsh")
    return /^[1-9]\d?$/.test(index) ? range("element", array, number(Number(index) - 1)) : unsupported(part.text);
  return range("element", array, lowerArithmetic(index, context));
}
