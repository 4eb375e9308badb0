import type { SyntaxNode } from "unbash";
import type { Span } from "../../lambda/edits.js";
import type { CodeLambda, Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { forEachBelow } from "../../lambda/syntax.js";
import { onlyNumbers } from "./numbers.js";
import { type Filler, isItemName, operandFiller, partFiller, readsItem, wordFiller } from "./values.js";

interface Hole extends Span {
  readonly fill: Filler;
}

/** Syntax in whose words a quoted value means what a parameter did. */
const PLAIN_SYNTAX = new Set<string>(
  `Script Statement CompoundList AndOr Pipeline Command Redirected Redirect If Elif While For ArithmeticFor Subshell BraceGroup
  Assignment Case CaseItem TestCommand TestUnary TestBinary TestLogical TestNot TestGroup`.split(/\s+/),
);

/** All the places that read the item, if each can be filled. The `checked` variables must be given numbers. */
export function findHoles(lambda: CodeLambda, scope: Scope, checked: ReadonlySet<string>): Hole[] | undefined {
  const { source } = lambda;
  const holes: Hole[] = [];
  let isExact = true;
  const visitWords = (node: SyntaxNode, parent: SyntaxNode, isNumber = false): void => {
    if (!readsItem(node, lambda)) return;
    const { pos, end } = node;
    const mustBeNumber = isNumber || (parent.type === "Assignment" && checked.has(parent.name));
    const isOperand = node.type === "Word" && /^(?:Test|Case)/.test(parent.type);
    const isPart = parent.type === "Word" || parent.type === "DoubleQuoted";
    const fill = isPart
      ? partFiller(node, parent, lambda, scope)
      : node.type === "Word" && wordFiller(node, lambda, scope);
    if (isArithmetic(node, parent)) visitArithmetic(node);
    else if (isOperand && /\$\{?[@*]/.test(lambda.original)) isExact = false;
    else if (fill && mustBeNumber) holes.push({ pos, end, fill: onlyNumbers(fill) });
    else if (fill && /[<>]/.test(source[end] ?? "") && parent.type !== "DoubleQuoted")
      holes.push({ pos, end, fill: asNoDescriptor(fill) });
    else if (fill) holes.push({ pos, end, fill: isOperand ? asOperand(fill) : fill });
    else if (!isPlainSyntax(node, lambda)) isExact = false;
    else forEachBelow(node, (child) => visitWords(child, node, mustBeNumber && node.type !== "CommandExpansion"));
  };
  const visitArithmetic = (node: SyntaxNode): void => {
    if (!readsItem(node, lambda)) return;
    const { pos, end } = node;
    const fill = operandFiller(node, lambda, scope);
    // Digits would go on with a name that stands before them.
    const followsName = /\$\w+$/.test(source.slice(Math.max(0, pos - 100), pos));
    if (fill && !followsName) holes.push({ pos, end, fill: onlyNumbers(fill) });
    // Backquotes would take a backslash off a quoted value.
    else if (node.type === "Script" && !source.includes("`")) visitWords(node, node);
    else if (node.type === "Script" || isWholeOperand(node, lambda)) isExact = false;
    else forEachBelow(node, visitArithmetic);
  };
  visitWords(lambda.tree, lambda.tree);
  return isExact ? holes : undefined;
}

/** It reads the item by itself, and not through a part that could be filled. */
function isWholeOperand(node: SyntaxNode, lambda: Lambda): boolean {
  if (node.type === "ParameterExpansion") return !isPlainSyntax(node, lambda);
  return node.type === "SimpleExpansion" || (node.type === "ArithmeticWord" && !node.parts);
}

function isArithmetic(node: SyntaxNode, parent: SyntaxNode): boolean {
  const isIndex = (parent.type === "Assignment" || parent.type === "ParameterExpansion") && node === parent.index;
  return isIndex || node.type === "Slice" || (node.type.startsWith("Arithmetic") && node.type !== "ArithmeticFor");
}

/** A bare number before `>` would name a descriptor. */
function asNoDescriptor(fill: Filler): Filler {
  return (item) => fill(item)?.replace(/^\d+$/, "'$&'");
}

/** In `[[ ]]` and after `case`, a bare word could be taken for an operator or a keyword. */
function asOperand(fill: Filler): Filler {
  return (item) => fill(item)?.replace(/^(?:-[^'"\\]*|in|esac)$/, "'$&'");
}

function isPlainSyntax(node: SyntaxNode, lambda: Lambda): boolean {
  const reads = (part?: SyntaxNode): boolean => part !== undefined && readsItem(part, lambda);
  if (node.type === "Command" && reads(node.name)) return false;
  if (node.type === "Redirect" && node.operator.endsWith("&")) return false;
  if (node.type === "Assignment" && /\$\{?[@*]/.test(node.text)) return false;
  if (node.type === "TestBinary" && reads(node.right) && !/^-\w\w$/.test(node.operator)) return false;
  if (node.type === "CaseItem" && node.pattern.some(reads)) return false;
  // The rest of such a word stays as it is, round a substitution that has words of its own.
  if (node.type === "Word" || node.type === "DoubleQuoted") return !/`|<<(?!<)/.test(lambda.source);
  if (node.type === "CommandExpansion") return true;
  if (node.type === "ParameterExpansion")
    return !isItemName(node.parameter, lambda) && (node.operation?.type === "Slice" || !reads(node.operation));
  return PLAIN_SYNTAX.has(node.type);
}
