import type { WordPart } from "unbash";
import { show } from "../../argv/visible.js";
import { ArithmeticError, withPosition } from "../../arith/error.js";
import { type Expression, spellExpression, walkExpression } from "../../arith/expression.js";
import { CONSTANTS } from "../../arith/functions.js";
import { parseNumber } from "../../arith/literal.js";
import type { Notation } from "../../arith/notation.js";
import type { Numeric } from "../../arith/number.js";
import { parseSizeLiteral } from "../../arith/operand.js";
import { parseExpression } from "../../arith/parse.js";
import { type ByteString, toText } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { isKey, type TemplateLambda } from "../lambda.js";
import type { FileQuestion } from "../native/runtime/file-numbers.js";
import { describePosition, parseLambda } from "../parse.js";
import type { Scope } from "../scope.js";
import { findHoles, type Hole } from "./holes.js";

/** Where a name gets its value. Parameters and the fields of the operand template count from 0. */
export type Source =
  | TextSource
  | { readonly kind: "file"; readonly path: TextSource; readonly question: FileQuestion }
  | { readonly kind: "index" }
  | { readonly kind: "constant"; readonly value: Numeric }
  | { readonly kind: "fault"; readonly message: string };

export type TextSource =
  | { readonly kind: "parameter"; readonly offset: number }
  | { readonly kind: "field"; readonly offset: number; readonly spelling: ByteString };

/** An `a` form with every name resolved. */
export interface Program {
  /** How its operands are written, if not only plainly. */
  readonly notation?: Notation;
  readonly expression: Expression;
  readonly sources: ReadonlyMap<string, Source>;
  readonly operandTemplate?: TemplateLambda;
  readonly fieldCount: number;
  readonly code: string;
}

export const FIELD_SEPARATOR = "\x1f";

export function buildProgram(lambda: TemplateLambda, scope: Scope): Program {
  try {
    return resolveNames(lambda, scope);
  } catch (error) {
    if (!(error instanceof ArithmeticError)) throw error;
    throw new UsageError(
      `error in the lambda at ${describePlace(lambda.original, error.position ?? 0)}: ${error.message}`,
    );
  }
}

function resolveNames(lambda: TemplateLambda, scope: Scope): Program {
  const { text, holes } = findHoles(lambda);
  const expression = parseExpression(text, holes, parseSizeLiteral);
  const sources = new Map<string, Source>();
  const fields: ByteString[] = [];
  const addField = (source: ByteString, spelling: ByteString): TextSource => {
    fields.push(source);
    return { kind: "field", offset: fields.length - 1, spelling };
  };

  const resolveHole = ({ parts, spelling, file }: Hole): Source => {
    const name = file?.bareName ?? (parts.length === 1 ? plainName(parts[0]) : undefined);
    const known = name === undefined ? undefined : findSource(name, lambda, scope);
    const source = file?.bareName ? `\${${name}}` : parts.map(templateSource).join("");
    if (!file) return known ?? addField(source, spelling);
    if (file.bareName && !known && !isKey(file.bareName, lambda))
      throw new ArithmeticError(`unknown name "${name}"; for the file, write ./${name}`);
    const path = known?.kind === "parameter" ? known : addField(source, spelling);
    return { kind: "file", path, question: { number: file.number, followsLinks: true } };
  };
  const resolveBareName = (name: string): Source => {
    const known = findSource(name, lambda, scope);
    if (known && known.kind !== "fault") return known;
    const constant = CONSTANTS.get(name);
    if (constant !== undefined) return { kind: "constant", value: constant };
    // Only the shell knows the value of a variable with attributes.
    if (!known && (scope.variables.has(name) || isKey(name, lambda))) return addField(`\${${name}}`, name);
    return known ?? { kind: "fault", message: `unknown name "${name}"` };
  };

  const assigned = new Set<string>();
  walkExpression(expression, (node) => node.kind === "assign" && assigned.add(node.name));
  for (const name of assigned) sources.set(name, resolveBareName(name));
  walkExpression(expression, (node) => {
    if (node.kind !== "name" || sources.has(node.name)) return;
    const hole = holes.get(node.position);
    try {
      const source = hole ? resolveHole(hole) : resolveBareName(node.name);
      if (!hole && source.kind === "fault")
        throw new ArithmeticError(source.message + textAdvice(text.slice(0, node.position), node.name));
      sources.set(node.name, source);
    } catch (error) {
      throw withPosition(error, node.position);
    }
  });

  const spellings = new Map([...holes.values()].map((hole) => [hole.name, toText(hole.spelling)]));
  const code = spellExpression(expression, (name) => spellings.get(name) ?? name);
  const program = { expression, sources, fieldCount: fields.length, code };
  if (fields.length === 0) return program;
  const { source, parts } = parseLambda(fields.join(FIELD_SEPARATOR), "template") as TemplateLambda;
  return { ...program, operandTemplate: { ...lambda, source, parts } };
}

/** In `$status == paid`, the name is meant as text. */
function textAdvice(before: ByteString, name: string): string {
  const [, left, operator] = /(\$?\w[\w:]*|\$\{[^{}]*\})\s*([=!]=)\s*$/.exec(before.slice(-200)) ?? [];
  if (!left) return "";
  const test = `[[ ${/^[A-Za-z_]/.test(left) ? "$" : ""}${left} ${operator} ${name} ]]`;
  return `; arithmetic compares only numbers: for text, pipe through filter with ${test}`;
}

function findSource(name: string, lambda: TemplateLambda, scope: Scope): Source | undefined {
  const offset = /^[1-9]\d{0,8}$/.test(name) ? Number(name) - 1 : lambda.names.indexOf(name);
  if (offset >= 0) return { kind: "parameter", offset };
  // These come before variables, among which a run inside another run finds those of the outer one.
  if (name === "FNSH_INDEX") return { kind: "index" };
  if (name === "FNSH_SLOT") return { kind: "constant", value: 1n };
  if (isKey(name, lambda)) return undefined;
  const text = scope.variables.get(name)?.value;
  if (text === undefined) return undefined;
  const value = parseNumber(text);
  if (value === undefined) return { kind: "fault", message: `not a number: ${show(text)} from $${name}` };
  return { kind: "constant", value };
}

function plainName(part: ByteString | WordPart): string | undefined {
  const match = typeof part === "string" ? null : /^\$(?:(\w+)|\{(\w+)\})$/.exec(part.text);
  return match?.[1] ?? match?.[2];
}

/** Braces keep a name apart from the text that a quote had separated from it. */
function templateSource(part: ByteString | WordPart): ByteString {
  if (typeof part === "string") return part.replace(/[$`\\]/g, "\\$&");
  return part.type === "SimpleExpansion" ? `\${${part.text.slice(1)}}` : part.text;
}

function describePlace(original: ByteString, position: number): string {
  let offset = position;
  // The expression's text has lost its line continuations.
  for (const { index } of original.matchAll(/\\\n/g)) if (index <= offset) offset += 2;
  return describePosition(original, offset);
}
