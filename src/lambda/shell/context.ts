import type { SyntaxNode } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import type { Evaluation } from "../builtins/table.js";

/** A place where commands can be put, to run just before the command that holds an expansion. */
export interface Anchor {
  readonly before: Set<ByteString>;
  /** Commands can be put after it too. */
  readonly canListen?: boolean;
  /** The descriptor on which checks in its subshells say that they have failed. */
  listensOn?: number;
  /** The command's text from a substitution that may as well run before it, until that one has been visited. */
  fromSubstitution?: ByteString;
}

/** What surrounds a node, as far as it decides how a parameter there is rewritten. */
export interface Context {
  /** "words": an expansion would split. "word": it would not, but could be a pattern. "none": quotes would be text. */
  readonly quoting: "words" | "word" | "none";
  /** Inside double quotes, as opposed to a here-document or an expression. */
  readonly inQuotes?: boolean;
  /** Inside double quotes that are ours, where the lambda has none. */
  readonly inAddedQuotes?: boolean;
  readonly evaluation?: Evaluation;
  /** Inside an expression that is expanded first and parsed afterwards. */
  readonly inExpression?: boolean;
  /** In an expression in single quotes, which the shell evaluates as it is written. */
  readonly isUnexpanded?: boolean;
  /** The array whose subscript this is. */
  readonly array?: string;
  /** In the head of an arithmetic `for`, which is evaluated again and again. */
  readonly inLoopHead?: boolean;
  /** Variables that the expression has given a number of its own. */
  readonly counters?: Set<string>;
  /** In an inner function, `$1` is not the item. */
  readonly inFunction?: boolean;
  readonly anchor: Anchor;
  /** The last anchor outside any subshell, from which a guard can still fail the item. */
  readonly outerAnchor?: Anchor;
  /** It may not be reached, though the outer anchor is. */
  readonly isConditional?: boolean;
  /** Commands that all succeed just when it is reached, given that its anchor is. */
  readonly conditions?: readonly ByteString[];
  /** The code has branches that we cannot see, so there is no right place for a check. */
  readonly isUnplaceable?: boolean;
}

const ANCHORS = new Set<SyntaxNode["type"]>([
  "Command",
  "For",
  "ArithmeticFor",
  "Select",
  "Case",
  "TestCommand",
  "ArithmeticCommand",
  "Redirected",
  "Subshell",
  "Pipeline",
]);

export function isAnchor(node: SyntaxNode): boolean {
  return ANCHORS.has(node.type) || (node.type === "Statement" && node.background === true);
}

export function startsSubshell(node: SyntaxNode): boolean {
  if (node.type === "Pipeline") return node.commands.length > 1;
  if (node.type === "Statement") return node.background === true;
  return node.type === "Subshell" || node.type === "CommandExpansion" || node.type === "ProcessSubstitution";
}

/** The same place in the lambda, at the start of a fresh word. */
export function freshWord(context: Context, quoting: Context["quoting"]): Context {
  const { inFunction, anchor, outerAnchor, isConditional, conditions, isUnplaceable } = context;
  return { quoting, inFunction, anchor, outerAnchor, isConditional, conditions, isUnplaceable };
}

/** Whether a child may be passed over, or run later, when its parent runs. */
export function mayBeSkipped(child: SyntaxNode, parent: SyntaxNode): boolean {
  if (parent.type === "Script" || parent.type === "CompoundList" || parent.type === "AndOr")
    return child !== parent.commands[0];
  if (parent.type === "If" || parent.type === "While") return child !== parent.clause;
  return (
    child.type === "CaseItem" ||
    (child.type === "CompoundList" && parent.type !== "Subshell" && parent.type !== "BraceGroup") ||
    parent.type === "Function"
  );
}
