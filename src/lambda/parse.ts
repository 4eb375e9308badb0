import { forEachChild, type ParsedScript, parse, type SyntaxNode } from "unbash";
import { type ByteString, toText } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { MAX_LAMBDA_BYTES, MAX_NESTING } from "../base/limits.js";
import { applyEdits } from "./edits.js";
import type { Form } from "./form.js";
import type { CodeLambda, Lambda, TemplateLambda } from "./lambda.js";
import { type Normalizing, normalizeText, normalizingEdits } from "./normalize.js";
import { findNodes, parseHereDocument, withGaps } from "./syntax.js";
import { findLackingInDash, findSyntaxError, type SyntaxProblem } from "./syntax-errors.js";
import { flattenToWords, parseMasked } from "./zsh-syntax.js";

export interface ParseOptions {
  /** Asked about code that is not bash syntax, when the shell is zsh. */
  readonly zshAccepts?: (code: ByteString) => boolean;
  readonly isDash?: boolean;
  /** Items are records, whose tenth field is `$10` in every shell. */
  readonly hasRecords?: boolean;
  readonly hasKey?: boolean;
  readonly hasColumns?: boolean;
  readonly inheritedNames?: readonly string[];
}

/** Parses a lambda, or refuses it with the position of its first error. */
export function parseLambda(original: ByteString, form: Form, options: ParseOptions = {}): Lambda {
  if (original.length > MAX_LAMBDA_BYTES) throw new UsageError("the lambda is longer than the limit of 1 MiB");
  if (original.includes("\0")) throw new UsageError("a lambda cannot hold a NUL byte");
  const { names: ownNames, body } = splitNames(original);
  const names = ownNames.length > 0 ? ownNames : (options.inheritedNames ?? []);
  const isZsh = options.zshAccepts !== undefined;
  const { hasKey, hasColumns } = options;
  const state: Normalizing = {
    names,
    hasKey,
    modified: new Map(),
    form,
    isZsh,
    readsAllDigits: isZsh || !!options.hasRecords,
  };
  const refuse = ({ message, pos }: SyntaxProblem): never => {
    const place = describePosition(original, original.length - body.length + Math.min(Math.max(pos, 0), body.length));
    throw new UsageError(`syntax error in the lambda at ${place}: ${toText(message)}`);
  };
  try {
    const parsed =
      form === "template" || form === "arithmetic"
        ? parseTemplate(body, state, refuse)
        : parseCode(body, state, refuse, options);
    const lambda = { original, names, hasKey, hasColumns, modified: state.modified, ...parsed };
    const lacking = options.isDash ? findLackingInDash(lambda) : undefined;
    if (lacking) refuse({ message: `dash has no ${lacking.split("\n")[0]}`, pos: body.indexOf(lacking) });
    return lambda;
  } catch (error) {
    throw error instanceof RangeError ? tooDeep() : error;
  }
}

/** Separates a leading `|a b|` from the body. `rest` is the name that is written with three dots, as in `|a b...|`. */
export function splitNames(lambda: ByteString): { names: string[]; body: ByteString; rest?: string } {
  const match = /^\|([\w .]*)\| ?/.exec(lambda);
  const names: string[] =
    match && !/\./.test(match[1].replace(/\b\.{3}(?= |$)/g, "")) ? (match[1].match(/\w+/g) ?? []) : [];
  if (!match || names.length === 0 || names.some((name) => /^\d/.test(name))) return { names: [], body: lambda };
  const repeated = names.find((name, position) => name !== "_" && names.indexOf(name) !== position);
  if (repeated) throw new UsageError(`the lambda names two parameters "${repeated}"`);
  const [rest, another] = match[1].match(/\b\w+(?=\.)/g) ?? [];
  if (another) throw new UsageError(`only one name can take the rest, and not both ${rest}... and ${another}...`);
  return { names, body: lambda.slice(match[0].length), ...(rest && { rest }) };
}

type Refuse = (problem: SyntaxProblem) => never;
type Parsed<Kind> = Omit<Kind, "original" | "names" | "modified">;

function parseTemplate(body: ByteString, state: Normalizing, refuse: Refuse): Parsed<TemplateLambda> {
  let document = parseHereDocument(body);
  checkNesting(document.tree);
  const problem = findSyntaxError(document.tree, document.source);
  if (problem) refuse({ ...problem, pos: problem.pos - document.start });
  for (let text = body, next = normalizeText(text, state); next !== text; next = normalizeText(text, state)) {
    text = next;
    document = parseHereDocument(text);
  }
  const { source } = document;
  const parts = withGaps(document)
    .flatMap(([{ pos, end }, part]) => [source.slice(pos, end).replace(/\\(?:([$`\\])|\n)/g, "$1"), part ?? ""])
    .filter((part) => part !== "");
  return { kind: "template", source, parts };
}

function parseCode(body: ByteString, state: Normalizing, refuse: Refuse, options: ParseOptions): Parsed<CodeLambda> {
  const { zshAccepts } = options;
  const isCommand = state.form === "command";
  let source = isCommand ? `${body.replace(/(?<=^|[^\\\n]|\\\n)\n+$/, "")} "$@"` : body;
  const read = zshAccepts ? parseMasked : (text: ByteString) => ({ tree: parse(text), isMasked: false });
  let { tree, isMasked } = read(source);
  checkNesting(tree);
  const problem = findSyntaxError(tree, source);
  if (problem && !zshAccepts?.(source)) refuse(problem);
  if (isCommand && (problem ? /(?:^|[;&|])\s*$/.test(body) : !endsInArgument(tree, source))) {
    throw new UsageError("an f form takes a command to which the item can be appended as an argument");
  }
  if (problem) source = `  ${source}`;
  for (;;) {
    if (problem) ({ tree } = read(flattenToWords(source)));
    const edits = normalizingEdits(source, tree, source.length, { ...state, isWordsOnly: problem !== undefined });
    if (edits.length === 0)
      return { kind: "code", source, tree, exactness: problem ? "words" : isMasked ? "masked" : "exact" };
    source = applyEdits(source, { pos: 0, end: source.length }, edits);
    if (!problem) ({ tree, isMasked } = read(source));
  }
}

/** After `a;` or `X=1` the appended item would itself be run as a command. */
function endsInArgument(tree: ParsedScript, source: ByteString): boolean {
  const endsInItem = (node: SyntaxNode): boolean => {
    const last = node.type === "Command" && node.name ? node.suffix.at(-1) : undefined;
    return last?.type === "Word" && last.text === '"$@"' && last.end === source.length;
  };
  return findNodes(tree, endsInItem).length > 0;
}

const NESTING_NODES = new Set<SyntaxNode["type"]>([
  "CompoundList",
  "CommandExpansion",
  "ProcessSubstitution",
  "ParameterExpansion",
  "ArithmeticExpansion",
  "ArithmeticGroup",
  "TestGroup",
]);

function checkNesting(root: SyntaxNode): void {
  // A stack and no recursion: a long sum is a deep tree, though nothing in it is nested.
  const pending: [SyntaxNode, number][] = [[root, 0]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, depthAbove] = next;
    const depth = depthAbove + Number(NESTING_NODES.has(node.type));
    if (depth > MAX_NESTING) throw tooDeep();
    forEachChild(node, (child) => pending.push([child, depth]));
  }
}

function tooDeep(): UsageError {
  return new UsageError(`the lambda is nested deeper than the limit of ${MAX_NESTING}`);
}

export function describePosition(text: ByteString, offset: number): string {
  const lines = toText(text.slice(0, offset)).split("\n");
  const column = `column ${[...(lines.at(-1) ?? "")].length + 1}`;
  return text.includes("\n") ? `line ${lines.length}, ${column}` : column;
}
