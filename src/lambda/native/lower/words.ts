import type { Word, WordPart } from "unbash";
import type { ByteString } from "../../../base/bytes.js";
import { isNamedParameter } from "../../lambda.js";
import { parseHereDocument, partsOf } from "../../syntax.js";
import { checked, concat, type Helper, knownText, literal, type Text } from "../ir.js";
import { type Context, unsupported } from "./context.js";
import { type Expansion, lowerExpansion } from "./expansions.js";

/** One part of a word, with the quotes taken off. */
export interface Piece {
  readonly part: WordPart;
  readonly quoted: boolean;
}

/** The arguments that a word of a command becomes. `check` is for an expansion that the shell would split. */
export function lowerFields(word: Word, context: Context, check: Helper = "requireOneWord"): Text[] {
  const fields: Text[][] = [[]];
  const pieces = piecesOf(word, context);
  for (const { part, quoted } of pieces) {
    if (!quoted && isActiveInArgument(part, word, context)) unsupported(word.text);
    const { texts, isParameter, list, member } = lowerPart(part, context);
    const isJoined = quoted && list === "*";
    if ((member || texts.length === 0) && !isJoined) {
      if (pieces.length !== 1 || word.parts?.length !== 1) unsupported(word.text);
      return member ? [{ kind: "list", member }] : [];
    }
    const isWhole = quoted || isParameter || isText(part);
    for (const [position, text] of (isJoined ? [concat(texts, " ")] : texts).entries()) {
      if (position > 0) fields.push([]);
      fields[fields.length - 1].push(isWhole || text.kind === "decimal" ? text : checked(check, text));
    }
  }
  return fields.map((field) => concat(field));
}

/** The value of a field that is nothing but one expansion, which the shell would split. */
export function valueToSplit(field: Text, word: Word): Text | undefined {
  const isSplit = word.parts?.length === 1 && field.kind === "checked" && field.helper === "requireOneWord";
  return isSplit ? field.subject : undefined;
}

/** A word where nothing is split and no files are matched: in an assignment, in `[[ ]]`, or after `case`. */
export function lowerString(word: Word, context: Context): Expansion {
  const expansions = piecesOf(word, context).map(({ part, quoted }) => {
    if (!quoted && part.type === "Literal" && /:[~=]/.test(part.text)) unsupported(word.text);
    const expansion = lowerPart(part, context);
    return expansion.list && !(quoted && expansion.list === "*") ? unsupported(word.text) : expansion;
  });
  return {
    texts: [concat(expansions.map(({ texts }) => concat(texts, " ")))],
    isParameter: expansions.length === 1 && expansions[0].isParameter,
  };
}

export function lowerText(word: Word, context: Context): Text {
  return lowerString(word, context).texts[0];
}

export function lowerTemplate(parts: readonly (ByteString | WordPart)[], context: Context): Text {
  const texts = parts.map((part, position) => {
    if (typeof part === "string")
      return context.scope.dialect === "zsh" && ZSH_EXPANSION.test(part) ? unsupported(part) : literal(part);
    const next = parts[position + 1];
    checkWhatFollows(part, typeof next === "string" ? next : "", context);
    return concat(lowerExpansion(part, context).texts, " ");
  });
  return concat(texts);
}

/** `$=name` and the like, which bash reads as text. */
const ZSH_EXPANSION = /\$[+=~^]/;

/** The parts of a word. It is refused if some shell would read more into its text than bash's grammar does. */
export function piecesOf(word: Word, context: Context, isOperand = false): Piece[] {
  const isZsh = context.scope.dialect === "zsh";
  if (word.text.startsWith("~") || (isZsh && !isOperand && /^=./s.test(word.text))) unsupported(word.text);
  const { text, pos } = word;
  const pieces = partsOf(word).flatMap((part): Piece[] => {
    if (part.type === "DoubleQuoted") return part.parts.map((child) => ({ part: child, quoted: true }));
    return [{ part, quoted: part.type === "SingleQuoted" || part.type === "AnsiCQuoted" }];
  });
  if (isZsh) joinMatchSubscripts(pieces);
  for (const { part } of pieces) {
    if (isZsh && part.type === "Literal" && ZSH_EXPANSION.test(part.text)) unsupported(text);
    checkWhatFollows(part, text.slice(part.end - pos, part.end - pos + 2), context);
  }
  return pieces;
}

/** Makes `${match[1]}` of zsh's `$match[1]`, which bash's grammar reads as two parts. */
function joinMatchSubscripts(pieces: Piece[]): void {
  for (let at = 0; at + 1 < pieces.length; at++) {
    const [{ part, quoted }, next] = [pieces[at], pieces[at + 1].part];
    if (part.text !== "$match" || next.pos !== part.end || !/^\[\d\](?![:[])/.test(next.text)) continue;
    if (next.type !== "Literal" && next.type !== "Glob") continue;
    const [braced] = parseHereDocument(`\${match${next.text.slice(0, 3)}}`).parts;
    pieces[at] = { part: Object.create(braced, { end: { value: next.pos + 3 } }), quoted };
    const rest = { ...next, pos: next.pos + 3, text: next.text.slice(3), value: next.value.slice(3) };
    pieces.splice(at + 1, 1, ...(rest.text === "" ? [] : [{ part: rest, quoted }]));
  }
}

export function lowerPart(part: WordPart, context: Context): Expansion {
  if (part.type === "AnsiCQuoted") {
    const isPortable = context.traits.has("$'") && /^\$'(?:[^\\]|\\[abfnrtv\\'])*'$/.test(part.text);
    if (!isPortable) unsupported(part.text);
  }
  if (part.type === "Glob" && /[$`'"\\]/.test(part.text)) unsupported(part.text);
  return isText(part) ? { texts: [literal(part.value)] } : lowerExpansion(part, context);
}

/** A part that must give one text, and no list. */
export function lowerSingle(part: WordPart, word: Word, context: Context): { text: Text; isParameter?: boolean } {
  const { texts, isParameter, list } = lowerPart(part, context);
  return list ? unsupported(word.text) : { text: texts[0], isParameter };
}

/** The text of a part, which must be the same for every item. */
export function knownValue(part: WordPart, word: Word, context: Context): ByteString {
  const { text, isParameter } = lowerSingle(part, word, context);
  return (isParameter ? undefined : knownText(text)) ?? unsupported(word.text);
}

export function isText(part: WordPart): part is WordPart & { value: string } {
  return ["Literal", "SingleQuoted", "AnsiCQuoted", "Glob"].includes(part.type);
}

/** An unquoted part's text less the characters that a backslash protects. */
export function unescapedText(part: WordPart): ByteString {
  return part.text.replace(/\\./gs, "");
}

function isActiveInArgument(part: WordPart, word: Word, { scope }: Context): boolean {
  if (part.type !== "Literal") return part.type === "Glob";
  if (word.text === "[" || word.text === "{}") return false;
  return (scope.dialect === "zsh" ? /[*?[({}<]|=~/ : /[*?[({]|[=:]~/).test(unescapedText(part));
}

/** In zsh an expansion without braces goes on into a subscript, a modifier, more digits, or a name after `$#`. */
export function checkWhatFollows(part: WordPart, following: ByteString, { scope, call, lambda }: Context): void {
  if (scope.dialect !== "zsh" || part.type !== "SimpleExpansion") return;
  const name = part.text.slice(1);
  const isParameter = !call && (/^[1-9@*]$/.test(name) || isNamedParameter(name, lambda));
  const goesOn = name === "#" ? /^[\w[:@*#?$!{-]/ : isParameter ? /^[\d[]/ : /^(?:[\d[]|:[A-Za-z&])/;
  if (goesOn.test(following)) unsupported(part.text + following.slice(0, 2));
}
