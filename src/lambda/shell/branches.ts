import type { ArithmeticExpression } from "unbash";
import type { Span } from "../edits.js";

/** A part of an expression that is evaluated only if an earlier part is, or is not, 0. */
export interface Branch extends Span {
  readonly test: Span;
  readonly isTakenAtZero: boolean;
}

/** Past this, the conditions of a long chain would take quadratic room. */
const MAX_BRANCHES = 32;

/** Outer branches come first. */
export function branchesOf(root: ArithmeticExpression | undefined): Branch[] {
  const branches: Branch[] = [];
  const add = ({ pos, end }: Span, test: Span, isTakenAtZero: boolean): unknown =>
    branches.push({ pos, end, test, isTakenAtZero });
  const pending = root ? [root] : [];
  for (let node = pending.pop(); node && branches.length < MAX_BRANCHES; node = pending.pop()) {
    if (node.type === "ArithmeticTernary") {
      add(node.consequent, node.test, false);
      add(node.alternate, node.test, true);
      pending.push(node.test, node.consequent, node.alternate);
    } else if (node.type === "ArithmeticBinary") {
      if (node.operator === "&&" || node.operator === "||") add(node.right, node.left, node.operator === "||");
      pending.push(node.left, node.right);
    } else if (node.type === "ArithmeticUnary") pending.push(node.operand);
    else if (node.type === "ArithmeticGroup") pending.push(node.expression);
  }
  return branches;
}

/** Whether evaluating this text once more could change anything. */
export function hasSideEffects(expression: string): boolean {
  return /(?<![=!<>])=(?!=)|[<>]{2}=|\+\+|--|\$\((?!\()|`|RANDOM/.test(expression);
}
