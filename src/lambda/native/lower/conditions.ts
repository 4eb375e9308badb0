import type { TestBinaryExpression, TestExpression, Word } from "unbash";
import { checked, compute, data, fixedText, not, number, type Operator, type Scalar, type Text } from "../ir.js";
import { FILE_TESTS } from "../runtime/files.js";
import { toInteger } from "./arithmetic.js";
import { type Context, countNode, refuse, unsupported } from "./context.js";
import { lowerExtendedMatch } from "./patterns.js";
import { lowerRegexMatch } from "./regex.js";
import { lowerString, lowerText } from "./words.js";

const COMPARISONS = new Map<string | undefined, Operator>([
  ["-eq", "==="],
  ["-ne", "!=="],
  ["-lt", "<"],
  ["-le", "<="],
  ["-gt", ">"],
  ["-ge", ">="],
]);

/** The inside of `[[ ]]`. */
export function lowerCondition(node: TestExpression, context: Context): Scalar {
  countNode(context);
  switch (node.type) {
    case "TestGroup":
      return lowerCondition(node.expression, context);
    case "TestNot":
      return node.negations.length === 1 ? not(lowerCondition(node.operand, context)) : unsupported("! !");
    case "TestLogical":
      return node.operands
        .map((operand) => lowerCondition(operand, context))
        .reduce((left, right) => ({ kind: "logical", operator: node.operator, left, right }));
    case "TestUnary":
      return lowerUnary(node.operator, lowerOperand(node.operand, context), context);
    case "TestBinary":
      return lowerBinary(node, context);
  }
}

/** The arguments of `test`, which POSIX reads by their number. The operators must be written out. */
export function lowerTest(args: readonly Text[], context: Context): Scalar {
  const [first, second] = args.map(fixedText);
  const operand = (position: number): Text => {
    const text = args[position];
    const isSafe = text.kind === "decimal" || (text.kind === "literal" && /^[\w./]/.test(text.bytes));
    return isSafe ? text : checked("requireOperand", text);
  };
  if (args.length === 0) return number(0);
  if (args.length === 1) return compute("lengthOf", operand(0));
  if (args.length === 3 && first !== "!") {
    const operator = COMPARISONS.get(second);
    // ksh reads the operands as arithmetic.
    const integer = (text: Text): Scalar => toInteger(text, !/^k?sh$/.test(context.scope.dialect));
    if (operator) return { kind: "operator", operator, left: integer(args[0]), right: integer(args[2]) };
    if (second === "=" || (second === "==" && context.traits.has("test ==")))
      return compute("equals", operand(0), operand(2));
    if (second === "-nt" || second === "-ot") return compareAges(second, operand(0), operand(2), context);
    if (second === "!=") return not(compute("equals", operand(0), operand(2)));
  }
  if (first === "!" && second !== "!" && args.length <= 4) return not(lowerTest(args.slice(1), context));
  if (args.length === 2 && first !== undefined) return lowerUnary(first, operand(1), context);
  return refuse("it has a test that shells may read differently");
}

function lowerUnary(operator: string, operand: Text, { scope }: Context): Scalar {
  // busybox judges access by the mode bits, without asking the system.
  if (/^-[rwx]$/.test(operator) && (scope.dialect === "busybox" || scope.dialect === "sh")) unsupported(operator);
  // To ksh, root may execute any pipe or device.
  if (operator === "-x" && scope.dialect === "ksh") unsupported(operator);
  if (operator === "-n") return compute("lengthOf", operand);
  if (operator === "-z") return not(compute("lengthOf", operand));
  const test = operator.startsWith("-") ? FILE_TESTS[operator === "-h" ? "-L" : operator] : undefined;
  return compute("testFile", operand, data(test ?? unsupported(operator)));
}

function lowerBinary(node: TestBinaryExpression, context: Context): Scalar {
  const operator = COMPARISONS.get(node.operator);
  if (operator) {
    const [left, right] = [node.left, node.right].map((word) => {
      const { texts, isParameter } = lowerString(word, context);
      return toInteger(texts[0], isParameter === true && texts[0].kind !== "slot");
    });
    return { kind: "operator", operator, left, right };
  }
  if (node.operator === "-nt" || node.operator === "-ot")
    return compareAges(node.operator, lowerOperand(node.left, context), lowerOperand(node.right, context), context);
  if (node.operator === "=~") return lowerRegexMatch(lowerOperand(node.left, context), node.right, context);
  if (!["=", "==", "!="].includes(node.operator)) unsupported(node.operator);
  const match = lowerExtendedMatch(lowerOperand(node.left, context), node.right, context);
  return node.operator === "!=" ? not(match) : match;
}

function compareAges(operator: "-nt" | "-ot", left: Text, right: Text, { scope: { dialect } }: Context): Scalar {
  if (dialect === "sh") unsupported(operator);
  const isKnown = dialect === "bash" || dialect === "zsh";
  const value = {
    seesFractions: isKnown && process.platform === "linux",
    ifOtherIsMissing: isKnown ? dialect === "bash" : undefined,
  };
  return compute("isNewer", ...(operator === "-nt" ? [left, right] : [right, left]), data(value));
}

/** A bare dash or operator in place of an operand is a syntax error to some shells. */
function lowerOperand(word: Word, context: Context): Text {
  return /^[-!=<>]/.test(word.text) ? unsupported(word.text) : lowerText(word, context);
}
