import { forEachChild, parse, type SyntaxNode } from "unbash";
import { quoteWord } from "../argv/targets/posix.js";
import type { ByteString } from "../base/bytes.js";
import { FnshError } from "../base/errors.js";
import { fromExactText, toExactText } from "../base/exact-text.js";
import { evaluatedWords } from "../lambda/builtins/table.js";
import { applyEdits, type Edit } from "../lambda/edits.js";
import { INTEGER_COMPARISON } from "../lambda/syntax.js";
import { bytesOf, type Text } from "./text.js";

export type Interpolation = Text | number | bigint | readonly (Text | number | bigint)[];

/** How a value stands in the command. Where it has no place, no quoting could keep it from being code. */
type Place = "name" | "word" | "part" | "'" | '"';

/** Stands for a value while the command is parsed. Text is UTF-8 by then, which has no such byte. */
const HOLE = "\xff";
const EVALUATED = new Set<SyntaxNode["type"]>([
  "ArithmeticExpansion",
  "ArithmeticCommand",
  "ParameterExpansion",
  "HereDoc",
  "AnsiCQuoted",
  "BraceExpansion",
]);

/** A tagged template for a shell command, which quotes what it interpolates. An array gives one word for each member. */
export function sh(strings: TemplateStringsArray, ...values: readonly Interpolation[]): string {
  const pieces = strings.map((piece, position) => fromExactText(piece ?? strings.raw[position]));
  const source = pieces.join(HOLE);
  const places = new Map<number, Place>();
  const tree = parse(source);
  if (tree.errors?.length) throw new FnshError(`syntax error in the sh template: ${tree.errors[0].message}`);
  findPlaces(tree, undefined, source, places);
  let pos = -1;
  const edits = values.map((value, number): Edit => {
    pos += pieces[number].length + 1;
    const words = (Array.isArray(value) ? value : [value]).map(bytesOf);
    const place = /(?:\$|(?<!\\)(?:\\\\)*\\)$/.test(pieces[number].slice(-100)) ? undefined : places.get(pos);
    if (place) return { pos, end: pos + 1, text: quoteAt(place, words) };
    if (words.length === 1 && /^\d+$/.test(words[0]) && !/[$\\]$/.test(pieces[number]))
      return { pos, end: pos + 1, text: words[0] };
    throw new FnshError(
      `value ${number + 1} of the sh template stands where quotes cannot protect it: assign it to a variable first`,
    );
  });
  return toExactText(applyEdits(source, { pos: 0, end: source.length }, edits));
}

function quoteAt(place: Place, words: readonly ByteString[]): ByteString {
  if (words.some((word) => word.includes("\0")))
    throw new FnshError("a value of the sh template holds NUL, which no shell can carry");
  const quoted = words.map((word, position) => quoteWord(word, place === "name" && position === 0));
  if (place === "name" || place === "word") return quoted.join(" ");
  // Left bare, a part could lengthen a variable's name, or turn into a descriptor or an assignment.
  const parts = quoted.map((word) =>
    /^['"\\]/.test(word) && /['"]$/.test(word) ? word : /['"\\]/.test(word) ? `''${word}` : `'${word}'`,
  );
  return place === "part" ? parts.join(" ") : `${place}${parts.join("' '")}${place}`;
}

function findPlaces(
  node: SyntaxNode,
  parent: SyntaxNode | undefined,
  source: ByteString,
  places: Map<number, Place>,
): void {
  if (EVALUATED.has(node.type) || (node.type === "CommandExpansion" && node.text.startsWith("`"))) return;
  if (node.type === "TestBinary" && INTEGER_COMPARISON.test(node.operator)) return;
  const place = placeIn(node, parent, source);
  if (place) for (let pos = node.pos; pos < node.end; pos++) if (source[pos] === HOLE) places.set(pos, place);
  const evaluated = node.type === "Command" ? evaluatedWords(node, "bash") : undefined;
  forEachChild(node, (child) => {
    const isEvaluated = evaluated?.get(child) === "number" || (node.type === "Assignment" && child === node.index);
    if (!isEvaluated && !child.type.startsWith("Arithmetic")) findPlaces(child, node, source, places);
  });
}

function placeIn(node: SyntaxNode, parent: SyntaxNode | undefined, source: ByteString): Place | undefined {
  if (node.type === "SingleQuoted") return "'";
  if (node.type === "Literal")
    return parent?.type === "DoubleQuoted" ? '"' : parent?.type === "Word" ? "part" : undefined;
  if (node.type !== "Word" || node.parts) return undefined;
  if (node.text !== HOLE || /[<>]/.test(source[node.end] ?? "") || parent?.type !== "Command") return "part";
  return parent.name === node ? "name" : "word";
}
