import { show } from "../argv/visible.js";
import type { ByteString } from "../base/bytes.js";
import { MAX_NESTING } from "../base/limits.js";
import { ArithmeticError, withPosition } from "./error.js";
import { type ChainOperator, type Expression, type Link, PRECEDENCE } from "./expression.js";
import { findFunction } from "./functions.js";
import { parseLiteral } from "./literal.js";
import type { Numeric } from "./number.js";
import { type BinaryOperator, UNARY_OPERATORS, type UnaryOperator } from "./operators.js";
import { type Holes, type Token, tokenize } from "./tokens.js";

/** Reads C's expressions with `**` added. As in bash and zsh, a sign binds tighter than `**`: `-2**2` is 4. */
export function parseExpression(text: ByteString, holes?: Holes, readNumber: NumberReader = parseLiteral): Expression {
  return new Parser(tokenize(text, holes), holes, readNumber).whole();
}

type NumberReader = (text: ByteString) => Numeric | undefined;

const ASSIGNMENT = /^(\*\*|<<|>>|[-+*/%&|^])?=$/;
const ONE: Expression = { kind: "number", value: 1n };

class Parser {
  private at = 0;
  private depth = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly holes: Holes | undefined,
    private readonly readNumber: NumberReader,
  ) {}

  whole(): Expression {
    const expression = this.sequence();
    if (this.next.kind !== "end") throw this.expected("an operator");
    return expression;
  }

  private get next(): Token {
    return this.tokens[this.at];
  }

  private sequence(): Expression {
    const first = this.assignment();
    const links: Link[] = [];
    for (let comma = this.accept(","); comma; comma = this.accept(","))
      links.push({ operator: ",", operand: this.assignment(), position: comma.position });
    return links.length === 0 ? first : { kind: "chain", first, links };
  }

  private assignment(): Expression {
    const target = this.next;
    const sign = this.tokens[this.at + 1];
    const match = target.kind === "name" ? ASSIGNMENT.exec(sign.text) : null;
    if (!match) return this.choice();
    this.at += 2;
    const value = this.nested(() => this.assignment());
    if (match[1]) return update(target, { ...sign, text: match[1] }, value, "new");
    return { kind: "assign", name: target.text, value, yields: "new" };
  }

  private choice(): Expression {
    const test = this.binary(1);
    if (this.next.text === "=")
      throw new ArithmeticError('"=" assigns to a variable; "==" compares', this.next.position);
    if (!this.accept("?")) return test;
    const yes = this.nested(() => this.sequence());
    this.require(":");
    return { kind: "choice", test, yes, no: this.nested(() => this.assignment()) };
  }

  private binary(loosest: number): Expression {
    const first = this.unary();
    const links: Link[] = [];
    for (;;) {
      const { text, position } = this.next;
      const level = PRECEDENCE.get(text) ?? -1;
      if (level < loosest) return links.length === 0 ? first : { kind: "chain", first, links };
      this.at++;
      const operand = text === "**" ? this.nested(() => this.binary(level)) : this.binary(level + 1);
      links.push({ operator: text as ChainOperator, operand, position });
    }
  }

  private unary(): Expression {
    const step = this.accept("++") ?? this.accept("--");
    if (step && this.next.kind !== "name") throw this.expected("a variable");
    if (step) return update(this.tokens[this.at++], { ...step, text: step.text[0] }, ONE, "new");
    const { text, position } = this.next;
    if (!Object.hasOwn(UNARY_OPERATORS, text)) return this.primary();
    this.at++;
    return { kind: "unary", operator: text as UnaryOperator, operand: this.nested(() => this.unary()), position };
  }

  private primary(): Expression {
    if (this.accept("(")) {
      const inner = this.nested(() => this.sequence());
      this.require(")");
      return inner;
    }
    const token = this.next;
    if (token.kind === "operator" || token.kind === "end") throw this.expected("a value");
    this.at++;
    if (token.kind === "number") return literal(token, this.readNumber);
    const hole = this.holes?.get(token.position);
    if (hole) return { kind: "name", name: hole.name, position: token.position };
    if (this.accept("(")) return this.call(token);
    const step = this.accept("++") ?? this.accept("--");
    if (step) return update(token, { ...step, text: step.text[0] }, ONE, "old");
    return { kind: "name", name: token.text, position: token.position };
  }

  private call({ text: name, position }: Token): Expression {
    const operands: Expression[] = [];
    if (this.next.text !== ")") {
      do operands.push(this.nested(() => this.assignment()));
      while (this.accept(","));
    }
    this.require(")");
    findFunction(name, operands.length, position);
    return { kind: "call", name, operands, position };
  }

  private nested(parse: () => Expression): Expression {
    if (++this.depth > MAX_NESTING)
      throw new ArithmeticError(`the expression is nested deeper than the limit of ${MAX_NESTING}`, this.next.position);
    const expression = parse();
    this.depth--;
    return expression;
  }

  private accept(operator: string): Token | undefined {
    return this.next.text === operator ? this.tokens[this.at++] : undefined;
  }

  private require(operator: string): void {
    if (!this.accept(operator)) throw this.expected(`"${operator}"`);
  }

  private expected(what: string): ArithmeticError {
    const { kind, text, position } = this.next;
    return new ArithmeticError(`expected ${what}, found ${kind === "end" ? "the end" : show(text)}`, position);
  }
}

function literal({ text, position }: Token, readNumber: NumberReader): Expression {
  try {
    const value = readNumber(text);
    if (value === undefined) throw new ArithmeticError(`not a number: ${show(text)}`);
    return { kind: "number", value };
  } catch (error) {
    throw withPosition(error, position);
  }
}

/** `x += y`, `++x` and `x++` are all `x = x + y`. */
function update(target: Token, sign: Token, operand: Expression, yields: "old" | "new"): Expression {
  const first: Expression = { kind: "name", name: target.text, position: target.position };
  const link: Link = { operator: sign.text as BinaryOperator, operand, position: sign.position };
  return { kind: "assign", name: target.text, value: { kind: "chain", first, links: [link] }, yields };
}
