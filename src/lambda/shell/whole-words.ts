import type { ParameterExpansionPart, SimpleExpansionPart } from "unbash";
import { singleQuote } from "../../argv/posix-word.js";
import type { ByteString } from "../../base/bytes.js";
import { type Edit, replacing } from "../edits.js";
import type { ModifiedParameter } from "../lambda.js";
import type { Dialect } from "../scope.js";
import { partsOf } from "../syntax.js";
import type { Context } from "./context.js";
import { hasArrays, isList } from "./modifiers.js";

export type Expansion = SimpleExpansionPart | ParameterExpansionPart;

/** Stands on both sides of a variable whose value is to be spliced into the code. No lambda holds a NUL. */
const SPLICE = "\0";

/** A parameter's expansion, written so that it gives exactly one word, or one for each member of a list. */
export function keepWhole(text: ByteString, context: Context): ByteString {
  if (context.quoting === "none") return text;
  return `"${context.quoting === "words" ? text.replace(/^(\$\{?)\*/, "$1@") : text}"`;
}

/** The expansion of the variable that holds a modified parameter. */
export function expandModified(
  name: string,
  modified: ModifiedParameter,
  context: Context,
  dialect: Dialect,
): ByteString {
  if (!isList(modified)) return keepWhole(`\${${name}}`, context);
  const asWords = context.quoting === "words" || (context.inQuotes === true && modified.parameter === "@");
  if (hasArrays(dialect)) return keepWhole(`\${${name}[${asWords ? "@" : "*"}]}`, context);
  if (!asWords) return keepWhole(`\${${name}}`, context);
  const words = `${SPLICE}${name}_words${SPLICE}`;
  return context.inQuotes ? `"${words}"` : words;
}

/** `sh` is bash on macOS and on Fedora. */
export function mayBeBash(dialect: Dialect): boolean {
  return dialect === "bash" || dialect === "sh";
}

/**
 * Inside the double quotes that are about to go round an expansion, single quotes, backslashes and a tilde in
 * `${1:-'a b'}` or `${1/x/\y}` would become text. These edits keep their meaning. For bash's replacements, see replacements.ts.
 */
export function requoteOperand(node: Expansion, dialect: Dialect): Edit[] {
  const operation = node.type === "ParameterExpansion" ? node.operation : undefined;
  const isDefault = operation?.type === "Default";
  const isReplacement = operation?.type === "Replace" && !mayBeBash(dialect);
  const operand = isDefault ? operation.operand : isReplacement ? operation.replacement : undefined;
  if (!operand) return [];
  const escaped = (text: ByteString): ByteString => text.replace(/[$`"\\]/g, "\\$&");
  // In a default ksh takes inner quotes for the end of the outer ones, so none go there.
  const inDefault = (text: ByteString): ByteString => text.replaceAll("}", "\\}").replaceAll("'", "$$(printf '\\47')");
  const inQuotes = (text: ByteString): ByteString => (isDefault ? inDefault(escaped(text)) : `"${escaped(text)}"`);
  const parts = partsOf(operand);
  return parts.flatMap((part): Edit[] => {
    if (part.type === "SingleQuoted" || (part.type === "AnsiCQuoted" && !/\\[uU]/.test(part.text)))
      return [replacing(part, inQuotes(part.value))];
    if (part.type === "DoubleQuoted" && isDefault && !/['}]/.test(part.text) && parts.length === 1) {
      return [part.pos, part.end - 1].map((pos) => ({ pos, end: pos + 1, text: "" }));
    }
    if (part.type !== "Literal") return [];
    const unescaped = part.text.replace(/\\(.)/gs, (_, character) => (character === "\n" ? "" : inQuotes(character)));
    const text = part.pos === operand.pos && isDefault ? unescaped.replace(/^~(?=\/|$)/, "${HOME}") : unescaped;
    return [replacing(part, text)];
  });
}

/** With no arrays, a modified list becomes words through `eval`. What is spliced in names variables, and holds no item. */
export function spliceLists(code: ByteString): ByteString {
  if (!code.includes(SPLICE)) return code;
  return `eval ${code
    .split(SPLICE)
    .map((piece, position) => (position % 2 === 0 ? singleQuote(piece) : `"$${piece}"`))
    .join("")}`;
}
