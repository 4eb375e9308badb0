import { type ChainOperator, type Expression, type Link, PRECEDENCE } from "../../../arith/expression.js";
import type { ByteString } from "../../../base/bytes.js";
import { parseHereDocument, withGaps } from "../../syntax.js";
import { checked, compute, number, type Scalar, type Text } from "../ir.js";
import { type Context, countNode, unsupported } from "./context.js";
import { lowerExpansion } from "./expansions.js";
import { readVariable } from "./variables.js";
import { checkWhatFollows } from "./words.js";

/** zsh's levels of precedence, loosest first. The other shells have C's. */
const ZSH_PRECEDENCE = new Map(
  ["||", "&&", "== !=", "< <= > >=", "+ -", "* / %", "**", "|", "^", "&", "<< >>"].flatMap((operators, level) =>
    operators.split(" ").map((operator) => [operator, level + 1]),
  ),
);
/** Past the comma, which not every shell has. */
const LOOSEST = 1;

/** An operator or bracket, or an operand. */
type Token = string | Scalar;

/** Shell arithmetic without assignments. It is parsed here, as unbash knows only bash's precedence and forgives errors. */
export function lowerArithmetic(source: ByteString, context: Context): Scalar {
  const precedence = context.scope.dialect === "zsh" ? ZSH_PRECEDENCE : PRECEDENCE;
  const tokens = tokenize(source, context).reverse();
  if (tokens.length === 1 && typeof tokens[0] === "object") return tokens[0];
  const operands = new Map<string, Scalar>();
  const accept = (expected: string): boolean => tokens.at(-1) === expected && tokens.pop() !== undefined;

  const conditional = (): Expression => {
    const test = binary(LOOSEST);
    if (!accept("?")) return test;
    // busybox cannot read a conditional in the middle of another.
    const yes = binary(LOOSEST);
    return accept(":") ? { kind: "choice", test, yes, no: conditional() } : unsupported(source);
  };
  const binary = (loosest: number): Expression => {
    const first = operand();
    const links: Link[] = [];
    for (;;) {
      const level = precedence.get(tokens.at(-1) as string) ?? -1;
      if (level < loosest) return { kind: "chain", first, links };
      const operator = tokens.pop() as ChainOperator;
      if (operator === "**" && !context.traits.has("**")) unsupported(source);
      links.push({ operator, operand: binary(operator === "**" ? level : level + 1), position: 0 });
    }
  };
  const operand = (): Expression => {
    const token = tokens.pop();
    if (typeof token === "object") {
      const name = `${operands.size}`;
      operands.set(name, token);
      return { kind: "name", name, position: 0 };
    }
    if (token === "+" || token === "-" || token === "~" || token === "!")
      return { kind: "unary", operator: token, operand: operand(), position: 0 };
    const inside = token === "(" ? conditional() : unsupported(source);
    return accept(")") ? inside : unsupported(source);
  };

  const expression = conditional();
  return tokens.length === 0 ? { kind: "arithmetic", grammar: "shell", expression, operands } : unsupported(source);
}

/** The number that a text spells. Leading zeros are certain only where they are known to mean nothing. */
export function toInteger(text: Text, allowsZeros: boolean): Scalar {
  if (text.kind === "decimal" && text.value.kind !== "status") return text.value;
  if (text.kind === "literal" && /^(?:0|-?[1-9]\d{0,14})$/.test(text.bytes)) return number(Number(text.bytes));
  return { kind: "parsed", helper: "decimal", args: [], text: allowsZeros ? text : checked("requireNoOctal", text) };
}

function tokenize(text: ByteString, context: Context): Token[] {
  const document = parseHereDocument(text);
  const { source } = document;
  const tokens: Token[] = [];
  for (const [gap, part] of withGaps(document)) {
    const between = source.slice(gap.pos, gap.end);
    for (const [token] of between.matchAll(/[A-Za-z]\w*\[\d+\]|\w+|\+\+|--|\*\*|<<|>>|&&|\|\||[<>=!]=|[^ \t\n]/g)) {
      countNode(context);
      tokens.push(/^\w/.test(token) ? lowerBareWord(token, context) : token);
    }
    if (!part) break;
    const { texts, isParameter, list } = lowerExpansion(part, context);
    if (list) unsupported(text);
    checkWhatFollows(part, source.slice(part.end, part.end + 2), context);
    const value = toInteger(texts[0], isParameter === true && texts[0].kind !== "slot");
    // Anything but a parameter is pasted in as text, where a second minus would make a decrement.
    tokens.push(between.endsWith("-") && !isParameter ? compute("nonNegative", value) : value);
  }
  return tokens;
}

function lowerBareWord(word: string, context: Context): Scalar {
  if (/^(?:0|[1-9]\d{0,14}|0[xX][\da-fA-F]{1,13})$/.test(word)) return number(Number(word));
  if (/^\d/.test(word)) unsupported(word);
  if (word.endsWith("]"))
    return toInteger(lowerExpansion(parseHereDocument(`\${${word}}`).parts[0], context).texts[0], false);
  const { text, isParameter, isAssigned } = readVariable(word, context);
  return toInteger(text, isParameter === true && !isAssigned);
}
