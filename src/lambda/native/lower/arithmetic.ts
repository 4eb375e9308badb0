import type { ByteString } from "../../../base/bytes.js";
import { parseHereDocument } from "../../syntax.js";
import { compute, type Helper, number, type Operator, type Scalar, type Text } from "../ir.js";
import { type Context, spend, unsupported } from "./context.js";
import { lowerExpansion } from "./expansions.js";
import { readVariable } from "./variables.js";
import { checkWhatFollows } from "./words.js";

type Build = (left: Scalar, right: Scalar) => Scalar;

const plain =
  (wrapper: Helper, operator: Operator): Build =>
  (left, right) =>
    compute(wrapper, { kind: "operator", operator, left, right });
const through =
  (helper: Helper): Build =>
  (left, right) =>
    compute(helper, left, right);

const BINARY: Record<string, Build> = {
  "||": through("either"),
  "&&": through("both"),
  "|": through("bitOr"),
  "^": through("bitXor"),
  "&": through("bitAnd"),
  "==": plain("oneIf", "==="),
  "!=": plain("oneIf", "!=="),
  "<": plain("oneIf", "<"),
  "<=": plain("oneIf", "<="),
  ">": plain("oneIf", ">"),
  ">=": plain("oneIf", ">="),
  "<<": through("shiftLeft"),
  ">>": through("shiftRight"),
  "+": plain("exact", "+"),
  "-": plain("exact", "-"),
  "*": plain("exact", "*"),
  "/": through("divide"),
  "%": through("remainder"),
  "**": through("power"),
};

const UNARY = new Map<unknown, (operand: Scalar) => Scalar>([
  ["+", (operand) => operand],
  ["-", (operand) => BINARY["-"](number(0), operand)],
  ["~", (operand) => BINARY["-"](number(-1), operand)],
  ["!", (operand) => BINARY["=="](operand, number(0))],
]);

/** The levels of precedence, loosest first. */
const C_LEVELS = ["||", "&&", "|", "^", "&", "== !=", "< <= > >=", "<< >>", "+ -", "* / %", "**"];
const ZSH_LEVELS = ["||", "&&", "== !=", "< <= > >=", "+ -", "* / %", "**", "|", "^", "&", "<< >>"];

/** An operator or bracket, or an operand. */
type Token = string | Scalar;

/** Shell arithmetic without assignments. It is parsed here, as unbash knows only bash's precedence and forgives errors. */
export function lowerArithmetic(source: ByteString, context: Context): Scalar {
  const levels = (context.scope.dialect === "zsh" ? ZSH_LEVELS : C_LEVELS).map((level) => level.split(" "));
  const tokens = tokenize(source, context).reverse();
  const accept = (expected: string): boolean => tokens.at(-1) === expected && tokens.pop() !== undefined;

  const conditional = (): Scalar => {
    const test = binary(0);
    if (!accept("?")) return test;
    // busybox cannot read a conditional in the middle of another.
    const yes = binary(0);
    return accept(":") ? compute("choose", test, yes, conditional()) : unsupported(source);
  };
  const binary = (loosest: number): Scalar => {
    let left = operand();
    for (;;) {
      const level = levels.findIndex((operators) => operators.includes(tokens.at(-1) as string));
      if (level < loosest) return left;
      const operator = tokens.pop() as string;
      if (operator === "**" && !context.traits.has("**")) unsupported(source);
      left = BINARY[operator](left, binary(operator === "**" ? level : level + 1));
    }
  };
  const operand = (): Scalar => {
    const token = tokens.pop();
    if (typeof token === "object") return token;
    if (token !== "(") return UNARY.get(token)?.(operand()) ?? unsupported(source);
    const inside = conditional();
    return accept(")") ? inside : unsupported(source);
  };

  const result = conditional();
  return tokens.length === 0 ? result : unsupported(source);
}

/** The number that a text spells. Leading zeros are certain only where they are known to mean nothing. */
export function toInteger(text: Text, allowsZeros: boolean): Scalar {
  if (text.kind === "decimal" && text.value.kind !== "status") return text.value;
  if (text.kind === "literal" && /^(?:0|-?[1-9]\d{0,14})$/.test(text.bytes)) return number(Number(text.bytes));
  return compute(allowsZeros ? "decimal" : "plainDecimal", text);
}

function tokenize(text: ByteString, context: Context): Token[] {
  const { source, start, end, parts } = parseHereDocument(text);
  const tokens: Token[] = [];
  let at = start;
  for (const part of [...parts, undefined]) {
    const between = source.slice(at, part?.pos ?? end);
    for (const [token] of between.matchAll(/[A-Za-z]\w*\[\d+\]|\w+|\+\+|--|\*\*|<<|>>|&&|\|\||[<>=!]=|[^ \t\n]/g)) {
      spend(context);
      tokens.push(/^\w/.test(token) ? lowerBareWord(token, context) : token);
    }
    if (!part) break;
    const { texts, isParameter, list } = lowerExpansion(part, context);
    if (list) unsupported(text);
    checkWhatFollows(part, source.slice(part.end, part.end + 2), context);
    const value = toInteger(texts[0], isParameter && texts[0].kind !== "slot");
    // Anything but a parameter is pasted in as text, where a second minus would make a decrement.
    tokens.push(between.endsWith("-") && !isParameter ? compute("nonNegative", value) : value);
    at = part.end;
  }
  return tokens;
}

function lowerBareWord(word: string, context: Context): Scalar {
  if (/^(?:0|[1-9]\d{0,14}|0[xX][\da-fA-F]{1,13})$/.test(word)) return number(Number(word));
  if (/^\d/.test(word)) unsupported(word);
  if (word.endsWith("]"))
    return toInteger(lowerExpansion(parseHereDocument(`\${${word}}`).parts[0], context).texts[0], false);
  const { text, isParameter, isAssigned } = readVariable(word, context);
  return toInteger(text, isParameter && !isAssigned);
}
