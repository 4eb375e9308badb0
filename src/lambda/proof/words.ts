import type { ParameterExpansionPart, SyntaxNode } from "unbash";
import { type ByteString, toText } from "../../base/bytes.js";
import { expandedName, isPositional, walk } from "../syntax.js";
import { ANYTHING, namesInText } from "./findings.js";

/** Where in the reachable code a node stands. */
export interface Place {
  readonly source: ByteString;
  /** The function that it is in. Outside any, the parameters are the item. */
  readonly within?: string;
  /** The aliases whose text it is in, which are not expanded again. */
  readonly aliases?: readonly string[];
}

/** The origin that stands for a function's parameters. */
export function parametersOf(within: string | undefined): string {
  return within === undefined ? ANYTHING : `parameters of ${within}`;
}

/** Whether a bash parser has understood it, and not only found its closing brace. */
export function isUnderstood({ parameter, operation, text }: ParameterExpansionPart): boolean {
  return (
    /^(?:\w+|[-@*#?$!])$/.test(parameter) && operation?.type !== "Unknown" && !/^\$\{\w+(?:\[.*\])?::=/s.test(text)
  );
}

/** All that can become part of a node's value, or be named by it. */
export function originsOf(root: SyntaxNode, { within }: Place): string[] {
  const origins: string[] = [];
  walk(root, (node) => {
    if (node.type === "ArithmeticExpansion") return false;
    if (node.type === "ParameterExpansion" && isUnderstood(node) && node.prefix === "#") return false;
    if (node.type === "CommandExpansion" || node.type === "ProcessSubstitution") {
      if (!node.text.startsWith("$(__fnsh_inert_output ")) origins.push(ANYTHING);
      return false;
    }
    const name = expandedName(node);
    if (node.type === "ParameterExpansion" && (!isUnderstood(node) || node.prefix === "!")) origins.push(ANYTHING);
    else if (name !== undefined && !/^[-#?$!]$/.test(name))
      origins.push(isPositional(name) || name === "0" ? parametersOf(within) : name);
    // A pattern gives the names of files, which an item may have made.
    if (
      node.type === "ExtendedGlob" || node.type === "BraceExpansion" ? /[*?@!+]/.test(node.text) : node.type === "Glob"
    )
      origins.push(ANYTHING);
    const text = textOf(node);
    // Underscores may stand for what only zsh reads.
    if (text !== undefined) origins.push(...(/[*?~$`]|___/.test(text) ? [ANYTHING] : namesInText(text)));
    return true;
  });
  // Pieces that are joined may spell the name of any variable.
  return buildsName(root) ? [...origins, ANYTHING] : origins;
}

/** Whether the word gives exactly one argument, whatever its values are. */
export function isOneWord(word: SyntaxNode, listsAreSingle: boolean): boolean {
  if (word.type !== "Word") return false;
  return (word.parts ?? []).every((part) => {
    if (part.type === "DoubleQuoted") return !part.text.includes("@") || (listsAreSingle && part.text === '"$@"');
    return ["Literal", "SingleQuoted", "AnsiCQuoted", "ArithmeticExpansion"].includes(part.type);
  });
}

function textOf(node: SyntaxNode): ByteString | undefined {
  if (node.type === "Literal" || node.type === "SingleQuoted" || node.type === "AnsiCQuoted") return node.value;
  if (node.type === "BraceExpansion") return node.parts ? undefined : node.text;
  return node.type === "Word" && !node.parts ? node.value : undefined;
}

function buildsName(node: SyntaxNode): boolean {
  return node.type === "Word" && joinsPieces(node.text);
}

/** Whether an expansion touches a letter or another expansion, as in `x$i`. The digits after a base do not count. */
export function joinsPieces(text: ByteString): boolean {
  const plain = text.replace(/["']/g, "").replace(/(?:\b0[xX]|#)\$\{__fnsh_n\d+\}/g, "0");
  return /[A-Za-z_]\w*\$[\w{(]|\}[A-Za-z_$]/.test(plain);
}

export function named(construct: string, { within }: Place): string {
  return within === undefined ? construct : `${construct} in the function ${toText(within)}`;
}
