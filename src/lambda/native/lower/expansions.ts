import type { CommandExpansionPart, ParameterExpansionPart, WordPart } from "unbash";
import { call, joined, STATUS, type Text, transform } from "../ir.js";
import { lowerArithmetic } from "./arithmetic.js";
import { lowerSubscript } from "./arrays.js";
import { characterCount } from "./characters.js";
import { lowerSubshell } from "./commands.js";
import { type Context, countNode, unsupported } from "./context.js";
import { lowerModified } from "./modifiers.js";
import { lowerOperation } from "./operations.js";
import { allParameters, hasMany, readVariable } from "./variables.js";

export interface Expansion {
  /** One text, or for a list any number. */
  readonly texts: readonly Text[];
  /** It comes from a parameter of the lambda, and so acts as if it were quoted. */
  readonly isParameter?: boolean;
  readonly list?: "@" | "*";
  /** Of a list whose length is not known, each word. The one text is then all of them, joined. */
  readonly member?: Text;
}

export function lowerExpansion(part: WordPart, context: Context): Expansion {
  countNode(context);
  switch (part.type) {
    case "SimpleExpansion":
      return lowerName(part.text.slice(1), context);
    case "ParameterExpansion":
      return lowerBraces(part, context);
    case "CommandExpansion":
      return { texts: [lowerSubstitution(part, context)] };
    case "ArithmeticExpansion":
      if (!part.text.startsWith("$((")) unsupported(part.text);
      return { texts: [{ kind: "decimal", value: lowerArithmetic(part.text.slice(3, -2), context) }] };
    default:
      return unsupported(part.text);
  }
}

function lowerName(name: string, context: Context): Expansion {
  if (name === "@" || name === "*") {
    if (hasMany(context)) return loopedList({ kind: "parameter", position: "listed" }, name);
    return { texts: allParameters(context), isParameter: !context.call, list: name };
  }
  const modified = context.call ? undefined : context.lambda.modified.get(name);
  if (modified) {
    const { texts, list, member } = lowerName(modified.parameter, context);
    if (member) return loopedList(lowerModified(member, modified, context), list);
    return { texts: texts.map((text) => lowerModified(text, modified, context)), isParameter: true, list };
  }
  const { text, isParameter } = readVariable(name, context);
  return { texts: [text], isParameter };
}

function loopedList(member: Text, list: Expansion["list"]): Expansion {
  return { texts: [joined(member, " ")], isParameter: true, list, member };
}

function lowerBraces(part: ParameterExpansionPart, context: Context): Expansion {
  const { parameter, prefix, index, operation } = part;
  if (prefix === "!" || parameter === "") unsupported(part.text);
  const expansion = index ? { texts: [lowerSubscript(part, index.text, context)] } : lowerName(parameter, context);
  if (index && /^[@*]$/.test(index.text)) return expansion;
  // Whether an element is set is not kept.
  if (index && operation?.type === "Default" && operation.operator[0] !== ":") unsupported(part.text);
  const name = index ? `${parameter}[${index.text}]` : parameter;
  if (!prefix && !operation) return part.text === `\${${name}}` ? expansion : unsupported(part.text);
  if (expansion.list || (prefix && operation) || !/^\w/.test(parameter)) unsupported(part.text);
  const [subject] = expansion.texts;
  const text: Text = operation
    ? (lowerOperation(subject, part, context) ?? unsupported(part.text))
    : { kind: "decimal", value: characterCount(subject, context) };
  return { texts: [text], isParameter: expansion.isParameter };
}

function lowerSubstitution({ script, text }: CommandExpansionPart, context: Context): Text {
  if (!script || script.errors?.length || script.source !== undefined) unsupported(text);
  // ksh takes `$( ((…)) )` for an arithmetic expansion, and trips over a group in `$( [[ … ]] )`.
  if (context.scope.dialect === "ksh" && /^(?:\$\(|`)\s*\(\(|\[\[.*\(/s.test(text)) unsupported(text);
  const inner: Context = { ...context, output: "captured", lastSubstituted: script.commands.at(-1)?.command };
  const steps = [transform("trimNewlines", lowerSubshell(script.commands, inner))];
  // What a failure inside a template does to the item's status is for the shell to say.
  if (context.lambda.kind === "template" && context.frame.kind === "lambda") steps.push(call("requireZero", STATUS));
  context.progress.substitutions++;
  context.progress.knowsStatus = false;
  return { kind: "printed", steps };
}
