import { forEachChild, type SyntaxNode, type WordPart } from "unbash";
import type { ByteString } from "../base/bytes.js";
import type { Lambda } from "./lambda.js";
import { findNodes, rootsOf } from "./syntax.js";

export interface SyntaxProblem {
  readonly message: ByteString;
  readonly pos: number;
}

/** The first error in a tree. unbash is tolerant, so this adds what it lets pass and a shell would not. */
export function findSyntaxError(root: SyntaxNode, source: ByteString): SyntaxProblem | undefined {
  let first: SyntaxProblem | undefined;
  // `within` is set below escaped backquotes, where positions index another text.
  const pending: { node: SyntaxNode; within?: number }[] = [{ node: root }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, within } = next;
    const problem = problemOf(node, within === undefined ? source : undefined);
    if (problem && (within ?? problem.pos) < (first?.pos ?? Infinity))
      first = { ...problem, pos: within ?? problem.pos };
    const inner =
      within ?? (node.type === "CommandExpansion" && node.script?.source !== undefined ? node.pos : undefined);
    forEachChild(node, (child) => pending.push({ node: child, within: inner }));
  }
  return first;
}

function problemOf(node: SyntaxNode, source: ByteString | undefined): SyntaxProblem | undefined {
  const at = (message: string): SyntaxProblem => ({ message, pos: node.pos });
  switch (node.type) {
    case "Script":
      return node.errors?.[0];
    case "ParameterExpansion":
      return node.text.endsWith("}") ? undefined : at("unterminated parameter expansion");
    case "CommandExpansion":
      return /^(?:`[\s\S]*`|\$\([\s\S]*\)|\$\{[\s\S]*\})$/.test(node.text)
        ? undefined
        : at("unterminated command substitution");
    case "ArithmeticExpansion":
      return /(?:\)\)|\])$/.test(node.text) ? undefined : at("unterminated arithmetic expansion");
    case "ArithmeticBinary":
      return node.right.pos === node.right.end
        ? { message: `expected a value after '${node.operator}'`, pos: node.right.pos }
        : undefined;
    case "HereDoc":
      return node.closing || source === undefined ? undefined : at("unterminated here-document");
    default:
      return undefined;
  }
}

/** An expansion that dash parses, and only then fails on, for every item that reaches it. */
export function findLackingInDash(lambda: Lambda): ByteString | undefined {
  const isLacking = (node: SyntaxNode): boolean =>
    node.type === "ParameterExpansion" &&
    (!!node.index || node.prefix === "!" || !/^(?:Default|Remove)$/.test(node.operation?.type ?? "Default"));
  return (rootsOf(lambda).flatMap((root) => findNodes(root, isLacking))[0] as WordPart | undefined)?.text;
}
