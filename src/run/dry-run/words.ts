import type { SyntaxNode, Word, WordPart } from "unbash";
import { quoteWord } from "../../argv/targets/posix.js";
import { isPlain } from "../../argv/targets/words.js";
import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { blockOf, type Item } from "../../base/item-block.js";
import { findCaptures } from "../../lambda/captures.js";
import { applyEdits } from "../../lambda/edits.js";
import { findEffects } from "../../lambda/effects.js";
import type { CodeLambda, Lambda } from "../../lambda/lambda.js";
import { compileNative } from "../../lambda/native/compile.js";
import { parseLambda } from "../../lambda/parse.js";
import type { Scope } from "../../lambda/scope.js";
import { expandedName, forEachBelow, isPositional, walk } from "../../lambda/syntax.js";
import { aliasEdits } from "./aliases.js";
import { arithmeticFiller, guardsPassedBy } from "./numbers.js";

/** Text for an item, or nothing where it cannot be known exactly. */
export type Filler = (item: Item) => ByteString | undefined;

/** Syntax in whose words a quoted value means what a parameter did. */
const PLAIN_SYNTAX = new Set<string>(
  `Script Statement CompoundList AndOr Pipeline Command Redirected Redirect If Elif While For Subshell BraceGroup
  Assignment Case CaseItem TestCommand TestUnary TestBinary TestLogical TestNot TestGroup`.split(/\s+/),
);

/** Ways to reach the parameters, or the function around them, without expanding one. */
const NEEDS_FUNCTION = /\b(?:shift|set|return|local|getopts|argv|ARGC|break|continue|FNSH_SLOT)\b|\$\{?[?!#]|\$_\b/;

/** Writes an item's values into the lambda, as a person would have typed them. Nothing, if that is never exact. */
export function substituter(lambda: CodeLambda, scope: Scope): Filler | undefined {
  if (needsFunction(lambda, scope)) return undefined;
  const aliases = aliasEdits(lambda, scope);
  const passesGuards = guardsPassedBy(lambda, scope);
  const holes: { word: SyntaxNode; fill: Filler }[] = [];
  let isExact = true;
  const visit = (node: SyntaxNode, parent?: SyntaxNode): void => {
    if (!readsItem(node, lambda)) return;
    const fill = node.type === "Word" ? wordFiller(node, lambda, scope) : arithmeticFiller(node, lambda);
    const isOperand = node.type === "Word" && /^(?:Test|Case)/.test(parent?.type ?? "");
    if (isOperand && /\$\{?[@*]/.test(lambda.original)) isExact = false;
    else if (fill) holes.push({ word: node, fill: isOperand ? asOperand(fill) : fill });
    else if (isPlainSyntax(node, lambda)) forEachBelow(node, (child) => visit(child, node));
    else isExact = false;
  };
  visit(lambda.tree);
  if (!isExact || !aliases) return undefined;
  return (item) => {
    if (!passesGuards(item)) return undefined;
    const edits = [...aliases];
    for (const { word, fill } of holes) {
      const text = fill(item);
      if (text === undefined) return undefined;
      // A bare number before `>` would name a descriptor.
      const isDescriptor = /^\d+$/.test(text) && /[<>]/.test(lambda.source[word.end] ?? "");
      edits.push({ pos: word.pos, end: word.end, text: isDescriptor ? `'${text}'` : text });
    }
    return applyEdits(
      lambda.source,
      { pos: 0, end: lambda.source.length },
      edits.sort((a, b) => a.pos - b.pos),
    );
  };
}

/** In `[[ ]]` and after `case`, a bare word could be taken for an operator or a keyword. */
function asOperand(fill: Filler): Filler {
  return (item) => fill(item)?.replace(/^(?:-[^'"\\]*|in|esac)$/, "'$&'");
}

/** A template's value, where the native back end can compute it. */
export function templateValue(template: Lambda, scope: Scope): Filler | undefined {
  const native = compileNative(template, scope, { yields: "value", terminator: 0 });
  if (!("kernel" in native)) return undefined;
  return (item) => {
    const { statuses, values } = native.kernel.run(blockOf([item]), 0);
    return statuses[0] === 0 && values ? entryAt(values, 0) : undefined;
  };
}

function needsFunction(lambda: CodeLambda, scope: Scope): boolean {
  // With no names, assignments to the named parameters are reported too.
  const { assigned, assignsUnnamed, isDynamic } = findEffects({ ...lambda, names: [] }, scope);
  const { functions } = findCaptures(lambda, scope);
  const reached = functions.map((name) => scope.functions.get(name)).join("\n");
  return (
    lambda.opaque ||
    isDynamic ||
    assignsUnnamed ||
    NEEDS_FUNCTION.test(lambda.source) ||
    /\b(?:for|select)\s+\w+(?!\w|\s+in\b)/.test(lambda.source) ||
    [...lambda.names, "FNSH_INDEX"].some((name) => assigned.has(name) || new RegExp(`\\b${name}\\b`).test(reached))
  );
}

function isPlainSyntax(node: SyntaxNode, lambda: Lambda): boolean {
  const reads = (part?: SyntaxNode): boolean => part !== undefined && readsItem(part, lambda);
  if (node.type === "Command" && reads(node.name)) return false;
  if (node.type === "Redirect" && node.operator.endsWith("&")) return false;
  if (node.type === "Assignment" && (reads(node.index) || /\$\{?[@*]/.test(node.text))) return false;
  if (node.type === "TestBinary" && reads(node.right) && !/^-\w\w$/.test(node.operator)) return false;
  if (node.type === "CaseItem" && node.pattern.some(reads)) return false;
  // The rest of such a word stays as it is, round a substitution that has words of its own.
  if (node.type === "Word" || node.type === "DoubleQuoted") return !/`|<<(?!<)/.test(lambda.source);
  if (node.type === "CommandExpansion") return true;
  return PLAIN_SYNTAX.has(node.type);
}

function readsItem(root: SyntaxNode, lambda: Lambda): boolean {
  const isItem = (name: string): boolean =>
    isPositional(name) || name === "FNSH_INDEX" || lambda.names.includes(name) || lambda.modified.has(name);
  let found = false;
  walk(root, (node) => {
    found ||= isItem(expandedName(node) ?? "") || (node.type === "ArithmeticWord" && isItem(node.value));
    return !found;
  });
  return found;
}

function wordFiller(word: Word, lambda: Lambda, scope: Scope): Filler | undefined {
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
  const names = lambda.names.length > 0 ? `|${lambda.names.join(" ")}| ` : "";
  const valueFor = templateValue(parseLambda(`${names}\${1+}${pieces.join("")}`, "template"), scope);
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
  if (name === undefined || !readsItem(part, lambda) || lambda.modified.get(name)?.isVariable) return undefined;
  const text = lambda.modified.get(name)?.text ?? (part.type === "SimpleExpansion" ? `\${${name}}` : part.text);
  if (/^\$\{?[@*]/.test(text) || /[$`'"\\~]/.test(text.slice(1))) return undefined;
  // The empty expansion keeps the text that follows from being read as more modifiers.
  return `${text}\${1+}`;
}

function literalPiece(text: ByteString): ByteString | undefined {
  return text === "" || (isPlain(text) && !text.startsWith("=")) ? text : undefined;
}
