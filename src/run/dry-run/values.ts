import type { SyntaxNode, Word, WordPart } from "unbash";
import { quoteWord } from "../../argv/targets/posix.js";
import { isPlain } from "../../argv/targets/words.js";
import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { blockOf, type Item } from "../../base/item-block.js";
import { isNamedParameter, type Lambda } from "../../lambda/lambda.js";
import { compileNative } from "../../lambda/native/compile.js";
import { parseLambda } from "../../lambda/parse.js";
import type { Scope } from "../../lambda/scope.js";
import { expandedName, isPositional, walk } from "../../lambda/syntax.js";

/** Text for an item, or nothing where it cannot be known exactly. */
export type Filler = (item: Item) => ByteString | undefined;

/** A template's value, where the native back end can compute it. */
export function templateValue(template: Lambda, scope: Scope): Filler | undefined {
  const native = compileNative(template, scope, { yields: "value", terminator: 0 });
  if (!("kernel" in native)) return undefined;
  return (item) => {
    const { statuses, values } = native.kernel.run(blockOf([item]), 0);
    return statuses[0] === 0 && values ? entryAt(values, 0) : undefined;
  };
}

/** The value of a template that has the lambda's names. In it, `$10` is the tenth parameter. */
export function fillerOf(text: ByteString, { names, hasKey }: Lambda, scope: Scope): Filler | undefined {
  return templateValue(
    parseLambda(`${names.length > 0 ? `|${names.join(" ")}| ` : ""}\${1+}${text}`, "template", {
      hasRecords: true,
      hasKey,
    }),
    scope,
  );
}

export function isItemName(name: string, lambda: Lambda): boolean {
  return isPositional(name) || name === "FNSH_INDEX" || isNamedParameter(name, lambda) || lambda.modified.has(name);
}

export function readsItem(root: SyntaxNode, lambda: Lambda): boolean {
  const isItem = (name: string): boolean => isItemName(name, lambda);
  let found = false;
  walk(root, (node) => {
    found ||=
      isItem(expandedName(node) ?? "") ||
      (node.type === "ArithmeticWord" && !node.parts && namesIn(node.value).some(isItem));
    return !found;
  });
  return found;
}

/** An expansion or a bare name in arithmetic. */
export function operandFiller(node: SyntaxNode, lambda: Lambda, scope: Scope): Filler | undefined {
  const name =
    node.type === "ArithmeticWord" ? /^(?:\$(\d)|\$?([A-Za-z_]\w*))$/.exec(node.value)?.findLast(Boolean) : undefined;
  const isExpansion = node.type === "SimpleExpansion" || node.type === "ParameterExpansion";
  const text = name ? `\${${name}}` : isExpansion ? piece(node, lambda) : undefined;
  return text === undefined ? undefined : fillerOf(text, lambda, scope);
}

/** The parser gives a plain operand no parts. */
function namesIn(operand: ByteString): string[] {
  return operand.match(/(?<=\$)[\d@*]|[A-Za-z_]\w*/g) ?? [];
}

/** One expansion of a word whose other parts stay as they are. */
export function partFiller(part: SyntaxNode, parent: SyntaxNode, lambda: Lambda, scope: Scope): Filler | undefined {
  const { source } = lambda;
  const fill =
    scope.dialect === "zsh" && /[:[]/.test(source[part.end] ?? "") ? undefined : operandFiller(part, lambda, scope);
  const isQuoted = parent.type === "DoubleQuoted";
  // Bare text could go on with a name, or become part of a tilde, a pattern or a list in braces.
  const neighbours = source.slice(parent.pos, parent.end).replace(/\$\{\w+\}/g, "");
  const mayBeBare = !/\$\w*$/.test(source.slice(parent.pos, part.pos)) && (isQuoted || !/[~[{]/.test(neighbours));
  const bare = isQuoted ? /^[\w ./'+,=@%-]*$/ : /^[\w./-]+$/;
  return (
    fill &&
    ((item) => {
      const value = fill(item);
      if (value === undefined || (mayBeBare && bare.test(value))) return value;
      const quoted = quoteWord(value, false).replace(/^[^'"\\]+$/, "'$&'");
      return isQuoted ? `"${quoted}"` : quoted;
    })
  );
}

export function wordFiller(word: Word, lambda: Lambda, scope: Scope): Filler | undefined {
  const { parts = [] } = word;
  const whole = word.text.replace(/^"(.*)"$/s, "$1");
  const list = lambda.modified.get(/^\$\{(\w+)\}$/.exec(whole)?.[1] ?? "")?.text ?? whole;
  if (/^\$\{?@/.test(list) && /^\$(?:@|\{@\}|\{\w+\})$/.test(whole)) return listFiller(list, scope);
  const home = parts[0]?.type === "Literal" && parts[0].text.startsWith("~/") ? "~/" : "";
  const pieces = parts.map((part, place) =>
    part.type === "Literal" ? literalPiece(part.text.slice(place === 0 ? home.length : 0)) : piece(part, lambda),
  );
  // To zsh, what follows a parameter may be a modifier or a subscript.
  if (pieces.includes(undefined) || (scope.dialect === "zsh" && /[\w}][:[]/.test(word.text))) return undefined;
  const valueFor = fillerOf(pieces.join(""), lambda, scope);
  return (
    valueFor &&
    ((item) => {
      const value = valueFor(item);
      return value === undefined ? undefined : home + quoteWord(value, false);
    })
  );
}

/** `$@`, with any modifiers: one word for each parameter. */
function listFiller(text: ByteString, scope: Scope): Filler | undefined {
  const valueFor = text.includes("$", 1)
    ? undefined
    : templateValue(parseLambda(text.replace("@", "1"), "template"), scope);
  return (item) => {
    const values = item.parameters.map((parameter) => valueFor?.({ ...item, parameters: [parameter] }));
    if (values.length === 0 || !values.every((value) => value !== undefined)) return undefined;
    return values.map((value) => quoteWord(value, false)).join(" ");
  };
}

/** A part of a word, as a part of a template. Only the item's own values are known now. */
function piece(part: WordPart, lambda: Lambda): ByteString | undefined {
  if (part.type === "Literal" || part.type === "SingleQuoted") return part.value.replace(/[$`\\]/g, "\\$&");
  if (part.type === "DoubleQuoted") {
    const pieces = part.parts.map((inner) => piece(inner, lambda));
    return pieces.includes(undefined) ? undefined : pieces.join("");
  }
  const name = expandedName(part);
  if (name === undefined || !isItemName(name, lambda) || lambda.modified.get(name)?.isVariable) return undefined;
  const text = lambda.modified.get(name)?.text ?? (part.type === "SimpleExpansion" ? `\${${name}}` : part.text);
  // In `${f/draft/$n}` the replacement is the item's too.
  const rest = text
    .slice(1)
    .replace(/\$(\d|[A-Za-z_]\w*)/g, (inner, other) => (isItemName(other, lambda) ? "" : inner));
  if (/^\$\{?[@*]/.test(text) || /[$`'"\\~]/.test(rest)) return undefined;
  // The empty expansion keeps the text that follows from being read as more modifiers.
  return `${text}\${1+}`;
}

function literalPiece(text: ByteString): ByteString | undefined {
  return text === "" || (isPlain(text) && !text.startsWith("=")) ? text : undefined;
}
