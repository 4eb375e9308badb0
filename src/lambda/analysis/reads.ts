import type { CommandArgument, SyntaxNode } from "unbash";
import type { ByteString } from "../../base/bytes.js";
import { expandedName, findNodes, literalValue, parseHereDocument, withGaps } from "../syntax.js";
import { namesReadIn } from "./arithmetic.js";
import type { Facts, Place } from "./facts.js";

/** The names in expansions that a bash parser does not take apart, such as `${(q)1}`, `${${1:t}:r}` and `$=1`. */
const NAME_IN_TEXT = /\$(?:\{(?:\([^)]{0,100}\))?)?[#^=~+]*(\w+|[@*])/g;
const EQUALITY = /^(?:==?|!=)$/;

/** Notes what one node reads, and what it tests. */
export function noteReads(node: SyntaxNode, place: Place, facts: Facts): void {
  const name = expandedName(node);
  const written = name === undefined ? "" : place.source.slice(node.pos, node.end);
  // What only zsh reads has been masked in the tree.
  if (name?.includes("__") && !written.includes(name)) noteReadsInText(written, place, facts);
  else if (name !== undefined) {
    const operation = node.type === "ParameterExpansion" ? node.operation : undefined;
    facts.reads.push({ name, place, node, hasDefault: operation?.type === "Default" });
  } else if (node.type === "For" || node.type === "Select") {
    if (!node.wordlist) facts.reads.push({ name: "@", place });
  } else if (node.type === "TestUnary" && /^-[nzv]$/.test(node.operator)) {
    noteTested(node.operand, "emptiness", facts);
  } else if (node.type === "TestBinary" && EQUALITY.test(node.operator)) {
    noteComparison(node.left, node.right, facts);
  } else if (node.type === "Case") noteTested(node.word, "comparison", facts);
}

/** Nothing is known of how these are used, so each may have a default. */
export function noteReadsInText(text: ByteString, place: Place, facts: Facts): void {
  for (const [, name] of text.matchAll(NAME_IN_TEXT)) facts.reads.push({ name, place, hasDefault: true });
}

/** The names that have no `$`. A subscript may be a key, and a name before a bracket is a function's. */
export function noteReadsInArithmetic(text: ByteString, place: Place, facts: Facts): void {
  // Only hints rest on these, which a generated expression can do without.
  if (text.length > 10_000 || !/[A-Za-z_]/.test(text)) return;
  const document = parseHereDocument(text);
  // A name that touches an expansion is only a part of one.
  const masked = withGaps(document)
    .map(([{ pos, end }]) => document.source.slice(pos, end))
    .join("\0");
  const plain = masked.replace(/(?<!\w)\w*\0[\w\0]*|\[[^\]]{0,200}\]|\b\w+\(/g, " ");
  for (const name of namesReadIn(plain)) facts.reads.push({ name, place });
}

/** For an arithmetic command, which may only ask whether a flag is on. */
export function noteFlag(command: ByteString, { tested }: Facts): void {
  const flag = /^\(\([\s!$]*(\w+)\s*\)\)$/.exec(command)?.[1];
  if (flag) tested.set(flag, "emptiness");
}

/** For the arguments of `test` and `[`. */
export function noteTest(words: readonly CommandArgument[], facts: Facts): void {
  const operands = words.filter(({ text }) => text !== "]" && text !== "!");
  for (const [at, word] of operands.entries()) {
    const [before, after] = [operands[at - 1], operands[at + 1]];
    if (operands.length === 1 || /^-[nz]$/.test(before?.text ?? "")) noteTested(word, "emptiness", facts);
    else if (before && after && EQUALITY.test(word.text)) noteComparison(before, after, facts);
  }
}

function noteComparison(left: CommandArgument, right: CommandArgument, facts: Facts): void {
  const value = literalValue(right) ?? literalValue(left);
  if (value === undefined) return;
  for (const side of [left, right]) noteTested(side, value === "" ? "emptiness" : "comparison", facts);
}

function noteTested(word: SyntaxNode, how: "emptiness" | "comparison", { tested }: Facts): void {
  for (const node of findNodes(word, (part) => expandedName(part) !== undefined)) {
    const name = expandedName(node) ?? "";
    if (tested.get(name) !== "emptiness") tested.set(name, how);
  }
}
