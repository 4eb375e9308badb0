import { existsSync } from "node:fs";
import { type Command, forEachChild, parse, type SyntaxNode, type Word } from "unbash";
import { type ByteString, toBuffer, toText } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { expandedName, isPositional, literalValue, rootsOf, walk } from "../../lambda/syntax.js";
import { VERBS, type Verb, type VerbName } from "../../verbs/table.js";

/** A command that has the item for its name, and goes on as a comparison does. */
interface Comparison {
  readonly command: Command;
  readonly operator: string;
  /** The right side, if its value is known before the run. */
  readonly value?: ByteString;
  /** The left side computes, as in `$1 % 2 == 0`. */
  readonly isArithmetic: boolean;
  /** Its status is used: by the verb, `&&`, `||`, `!`, `if` or `while`. */
  readonly isTested: boolean;
}

const OPERATOR =
  /^((?:\s+(?:\*\*|[-+*/%])\s+[\w$"{}.]+)*)\s*(==|!=|=~|[<>]=|=(?=\s)|[<>](?![<>&|(])|-(?:eq|ne|lt|le|gt|ge|nt|ot|ef)(?=\s))/;
const NUMBER = /^[-+]?(?:\d+\.?\d*|\.\d+)$/;
const PATH = /\/|\.[A-Za-z]/;

/** Refuses a lambda such as `$1 == *.txt`, which has no brackets round it and so would run each item as a command. */
export function refuseBareComparison(lambda: Lambda, verb: VerbName, scope: Scope): void {
  const { yields }: Verb = VERBS[verb];
  const isPredicate = yields === "status";
  const found: Comparison[] = [];
  // The variables that have been given a value made from the item.
  const copies = new Set<string>();
  let onlyCompares = isPredicate;
  const visit = (node: SyntaxNode, isTested: boolean): void => {
    const comparison = node.type === "Command" ? readComparison(node, isTested, lambda, copies, scope) : undefined;
    if (node.type === "Assignment" && readsItem(node, lambda, copies)) copies.add(node.name);
    if (comparison) found.push(comparison);
    else if (/^(?:Test|Arithmetic)?Command$/.test(node.type)) onlyCompares = false;
    // In a function, `$1` is not the item.
    if (comparison || node.type === "Function" || node.type.startsWith("Arithmetic")) return;
    forEachChild(node, (child) => visit(child, node.type !== "CommandExpansion" && (isTested || tests(node, child))));
  };
  for (const root of commandRoots(lambda)) visit(root, isPredicate);
  const slip = found.find((comparison) => isMeantAsComparison(comparison, onlyCompares));
  if (!slip) return;
  const text = asWritten(lambda.source.slice(slip.command.pos, slip.command.end), lambda);
  throw new UsageError(`${text} would run the item as a command: ${adviceFor(slip, text, verb, scope)}`);
}

/** Where only zsh can read the structure, bash's reading still holds up to its first error. */
function commandRoots(lambda: Lambda): SyntaxNode[] {
  if (lambda.kind !== "code" || lambda.exactness !== "words") return rootsOf(lambda);
  const { commands, errors } = parse(lambda.source);
  return commands.filter(({ pos }) => pos < (errors?.[0].pos ?? Infinity));
}

function tests(parent: SyntaxNode, child: SyntaxNode): boolean {
  if (parent.type === "Pipeline") return parent.prefixes.some(({ type }) => type === "Negation");
  if (parent.type === "AndOr") return child !== parent.commands.at(-1);
  return "clause" in parent && child === parent.clause;
}

function readComparison(
  command: Command,
  isTested: boolean,
  lambda: Lambda,
  copies: ReadonlySet<string>,
  scope: Scope,
): Comparison | undefined {
  const { name, prefix, suffix } = command;
  if (!name || prefix.length > 0 || !/^"?[$`]/.test(name.text) || !readsItem(name, lambda, copies)) return undefined;
  // With no spaces, the operator is a part of the name.
  const glued = name.parts?.find(({ type, text }) => type === "Literal" && /^[=!]=/.test(text));
  const [, sum, operator] = OPERATOR.exec(lambda.source.slice(glued?.pos ?? name.end, command.end)) ?? [];
  if (!operator) return undefined;
  const comparison = { command, operator, isTested, isArithmetic: sum !== "" };
  if (sum !== "") return { ...comparison, value: "0" };
  // In the manner of `test`, more may follow after -a or -o.
  const isJoined = operator.startsWith("-") && suffix[2]?.type === "Word" && /^-[ao]$/.test(suffix[2].text);
  const words = isJoined ? suffix.slice(0, 2) : suffix;
  const last = words.at(-1);
  const right = last?.type === "Redirect" ? last.target : last;
  const known = right?.type === "Word" ? { ...comparison, value: knownValue(right, lambda, scope) } : undefined;
  if (operator.includes("=")) return known ?? comparison;
  // A program's option or redirection looks the same, so here the shape must be exact.
  const isPath = name.parts?.some((part) => part.type === "Literal" && part.text.includes("/"));
  return !isPath && words.length === (operator.startsWith("-") ? 2 : 1) ? known : undefined;
}

function isMeantAsComparison({ operator, value, isTested, isArithmetic }: Comparison, onlyCompares: boolean): boolean {
  if (operator.includes("=") || isArithmetic) return true;
  if (/^-(?:nt|ot|ef)$/.test(operator)) return isTested;
  const isNumber = value !== undefined && NUMBER.test(value);
  if (operator.startsWith("-")) return isNumber || (isTested && value === undefined);
  if (isNumber) return isTested;
  const isFile = value !== undefined && (PATH.test(value) || (operator === "<" && existsSync(toBuffer(value))));
  return onlyCompares && !isFile;
}

/** A word's value; or its text, where that shows a path round the expansions. */
function knownValue(word: Word, { names }: Lambda, { variables }: Scope): ByteString | undefined {
  const name = /^"?\$\{?(\w+)\}?"?$/.exec(word.text)?.[1];
  if (name !== undefined) return names.includes(name) ? undefined : variables.get(name)?.value;
  const showsPath = PATH.test(word.text.replace(/\$\{[^}]*\}|\$\(.*\)|`.*`/gs, ""));
  return literalValue(word) ?? (showsPath ? word.text : undefined);
}

function readsItem(root: SyntaxNode, { names, modified }: Lambda, copies: ReadonlySet<string>): boolean {
  let found = false;
  walk(root, (node) => {
    const name = expandedName(node) ?? "";
    const isParameter = isPositional(name) || names.includes(name) || modified.has(name);
    found ||= isParameter || copies.has(name) || node.type === "ArithmeticExpansion";
    return !found;
  });
  return found;
}

function adviceFor(
  { operator, value, isArithmetic }: Comparison,
  text: string,
  verb: VerbName,
  { dialect }: Scope,
): string {
  const { yields }: Verb = VERBS[verb];
  const hasBrackets = dialect === "bash" || dialect === "zsh" || dialect === "ksh";
  const spaced = text
    .replace(/ -([ao]) /g, (all, letter) => (hasBrackets ? (letter === "a" ? " && " : " || ") : all))
    .replace(/^(\S*?[^\s=!])([=!]=)(?=\S)/, "$1 $2 ");
  const asText = hasBrackets
    ? `[[ ${spaced} ]]`
    : /^(?:-\w\w|[=!]?=)$/.test(operator) && !/[*?[]/.test(text)
      ? `[ ${spaced.replace(" == ", " = ")} ]`
      : `[[ ${spaced} ]] with --shell bash`;
  const asNumbers = `${hasBrackets ? `((${text}))` : `[ $((${text})) = 1 ]`}${yields === "status" ? `, or use ${verb}a` : ""}`;
  const isOrder = /^[<>]/.test(operator);
  if (isArithmetic || operator.match(/^[<>]=/) || (isOrder && NUMBER.test(value ?? ""))) return `write ${asNumbers}`;
  if (!isOrder) return `write ${asText}`;
  return `for text write ${asText}; for numbers ${asNumbers}; to run it, start with "command"`;
}

function asWritten(source: ByteString, { modified }: Lambda): string {
  return toText(source.replace(/\$\{(\w+)\}/g, (text, name) => modified.get(name)?.text ?? text)).replace(
    /\s*\n\s*/g,
    " ",
  );
}
