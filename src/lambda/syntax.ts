import {
  type Command,
  type CommandArgument,
  forEachChild,
  type HereDocBody,
  type ParameterExpansionPart,
  parse,
  type Redirect,
  type SyntaxNode,
  type Word,
  type WordPart,
} from "unbash";
import type { ByteString } from "../base/bytes.js";
import type { Span } from "./edits.js";
import type { Lambda } from "./lambda.js";
import type { Dialect } from "./scope.js";

/** Visits `node` and all below it, parents first. Returning false passes over a node's children. */
export function walk(node: SyntaxNode, visit: (node: SyntaxNode) => boolean | undefined): void {
  if (visit(node) !== false) forEachBelow(node, (child) => walk(child, visit));
}

/** The nodes that pass a test, less those inside another that does. */
export function findNodes(root: SyntaxNode, test: (node: SyntaxNode) => boolean): SyntaxNode[] {
  const found: SyntaxNode[] = [];
  walk(root, (node) => !(test(node) && found.push(node)));
  return found;
}

/** As forEachChild, but past binary operators: a long sum is a tree too deep for recursion, though nothing in it nests. */
export function forEachBelow(node: SyntaxNode, visit: (child: SyntaxNode) => void): void {
  forEachChild(node, (child) => {
    const pending = [child];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next.type === "ArithmeticBinary") pending.push(next.right, next.left);
      else visit(next);
    }
  });
}

export interface HereDocument {
  /** The text wrapped in a command. The positions below index this. */
  readonly source: ByteString;
  readonly start: number;
  readonly end: number;
  readonly tree: ReturnType<typeof parse>;
  readonly parts: readonly WordPart[];
}

/** Finds the expansions in text in which nothing else is syntax: a template, or the inside of `$(( ))`. */
export function parseHereDocument(text: ByteString): HereDocument {
  let delimiter = "END";
  while (text.includes(delimiter)) delimiter += `_${Math.random().toString(36).slice(2)}`;
  const opening = `<<${delimiter}\n`;
  // The space keeps a final backslash from joining the delimiter's line.
  const source = `${opening}${text} \n${delimiter}\n`;
  const tree = parse(source);
  const body = findNodes(tree, ({ type }) => type === "HereDocBody")[0] as HereDocBody | undefined;
  const parts = body?.parts?.filter((part) => part.type !== "Literal") ?? [];
  return { source, start: opening.length, end: opening.length + text.length, tree, parts };
}

/** Each expansion with the text before it, and then the text after the last. */
export function withGaps({ start, end, parts }: HereDocument): [gap: Span, part: WordPart | undefined][] {
  return [...parts, undefined].map((part, at) => [{ pos: parts[at - 1]?.end ?? start, end: part?.pos ?? end }, part]);
}

/** A word's parts. One that is only text has none of its own. */
export function partsOf(word: Word): readonly WordPart[] {
  const { text, value, pos, end } = word;
  return word.parts ?? [{ type: "Literal", text, value, pos, end }];
}

/** The name in `$name` or `${name…}`. */
export function expandedName(node: SyntaxNode): string | undefined {
  if (node.type === "SimpleExpansion") return node.text.slice(1);
  return node.type === "ParameterExpansion" ? node.parameter : undefined;
}

export function isPositional(name: string): boolean {
  return /^(?:[1-9]\d*|[@*])$/.test(name);
}

const LITERAL_PARTS = new Set(["Literal", "SingleQuoted", "AnsiCQuoted", "DoubleQuoted", "Word"]);

/** A word's value, if no expansion or pattern can change it. */
export function literalValue(word: CommandArgument | undefined): ByteString | undefined {
  if (word?.type !== "Word") return undefined;
  return findNodes(word, ({ type }) => !LITERAL_PARTS.has(type)).length === 0 ? word.value : undefined;
}

/** Whether the word gives exactly one argument, whatever its values are. */
export function isOneWord(word: SyntaxNode, hasOneParameter: boolean): boolean {
  if (word.type !== "Word") return false;
  return (word.parts ?? []).every((part) => {
    if (part.type === "DoubleQuoted") return !part.text.includes("@") || (hasOneParameter && part.text === '"$@"');
    if (part.type === "SimpleExpansion") return /^\$(?:FNSH_(?:INDEX|SLOT)|[#?$])$/.test(part.text);
    return ["Literal", "SingleQuoted", "AnsiCQuoted", "ArithmeticExpansion"].includes(part.type);
  });
}

/** Whether a bash parser has understood it, and not only found its closing brace. */
export function isUnderstood({ parameter, operation, text }: ParameterExpansionPart): boolean {
  return (
    /^(?:\w+|[-@*#?$!])$/.test(parameter) && operation?.type !== "Unknown" && !/^\$\{\w+(?:\[.*\])?::=/s.test(text)
  );
}

export const INTEGER_COMPARISON = /^-(?:eq|ne|lt|le|gt|ge)$/;

/** bash expands the word of `>& WORD` to see whether it is a number, and again as the name of a file if it is not. */
export function mayExpandTwice({ operator, descriptor, target }: Redirect, dialect: Dialect): boolean {
  if (operator !== ">&" || (dialect !== "bash" && dialect !== "sh")) return false;
  const isStdout = !descriptor || (descriptor.type === "FileDescriptor" && descriptor.value === 1);
  return isStdout && literalValue(target) === undefined;
}

const PRECOMMANDS = new Set(["command", "builtin", "noglob", "nocorrect"]);

/** The command that really runs and its arguments, past `command` and `builtin`. A computed name is undefined. */
export function commandWords(command: Command): {
  name?: ByteString;
  nameWord?: CommandArgument;
  words: readonly CommandArgument[];
} {
  let words: readonly CommandArgument[] = command.name ? [command.name, ...command.args] : [];
  const nameOf = (word?: CommandArgument): ByteString | undefined => (word?.text === "[" ? "[" : literalValue(word));
  while (PRECOMMANDS.has(nameOf(words[0]) ?? "") && words.length > 1 && !/^-[vV]$/.test(words[1].text)) {
    words = words.slice(/^-[-p]$/.test(words[1].text) ? 2 : 1);
  }
  return { name: nameOf(words[0]), nameWord: words[0], words: words.slice(1) };
}

/** The trees of a lambda: its script, or a template's expansions. */
export function rootsOf(lambda: Lambda): SyntaxNode[] {
  return lambda.kind === "code" ? [lambda.tree] : lambda.parts.filter((part) => typeof part !== "string");
}
