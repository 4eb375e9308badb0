import type { EscapeName } from "../argv/escapes.js";
import type { ByteString } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { MAX_LAMBDA_BYTES } from "../base/limits.js";
import type { Modifier, Replacement } from "./lambda.js";

export const SIMPLE_MODIFIERS = { r: "root", e: "extension", h: "head", t: "tail", l: "lower", u: "upper" } as const;

/** Where the chain stands, which decides what a quote inside `:s` means. */
export type ChainContext = "word" | "text";

/** Reads as many modifiers as the text starts with. */
export function readModifiers(text: ByteString, context: ChainContext, readsAllDigits: boolean) {
  const modifiers: Modifier[] = [];
  let at = 0;
  for (;;) {
    const simple = matchAt(/:([rehtlu])(?![A-Za-z])/y, text, at);
    const next = simple
      ? { modifier: { kind: SIMPLE_MODIFIERS[simple[1] as keyof typeof SIMPLE_MODIFIERS] }, end: at + 2 }
      : readSubstitution(text, at, context, readsAllDigits);
    if (!next) return { modifiers, length: at };
    modifiers.push(next.modifier);
    at = next.end;
  }
}

export const ESCAPE_NAMES: readonly EscapeName[] = ["json", "csv", "sheet", "url", "html", "sh"];

/** The modifiers and then the escapes between a parameter's name and its closing brace, if nothing else is there. */
export function readBraced(text: ByteString, readsAllDigits: boolean): Modifier[] | undefined {
  const { modifiers, length } = readModifiers(text, "word", readsAllDigits);
  const [before, ...names] = text.slice(length).split("@");
  // One letter after the @ is an operator of bash.
  if (text === "" || before !== "" || !names.every((name) => /^[A-Za-z]{2,}$/.test(name))) return undefined;
  return [...modifiers, ...names.map(escapeNamed)];
}

function escapeNamed(given: string): Modifier {
  const name = ESCAPE_NAMES.find((known) => known === given);
  if (!name) throw new UsageError(`there is no escape @${given}: the escapes are @${ESCAPE_NAMES.join(", @")}`);
  return { kind: "escape", name };
}

function readSubstitution(
  text: ByteString,
  at: number,
  context: ChainContext,
  readsAllDigits: boolean,
): { modifier: Modifier; end: number } | undefined {
  const opening = matchAt(/:(g?)s([/|#,@%+=!^~])/y, text, at);
  if (!opening) return undefined;
  const delimiter = opening[2];
  const left = readSide(text, at + opening[0].length, delimiter, context);
  const from = left.pieces.join("");
  if (!left.closed || from === "") return undefined;
  const right = readSide(text, left.end, delimiter, context, {
    matched: from,
    variable: readsAllDigits ? /\$(?:(\d+|[A-Za-z_]\w*)|\{(\w+)\})/y : /\$(?:(\d|[A-Za-z_]\w*)|\{(\w+)\})/y,
  });
  // As in zsh the last delimiter may be left out, but not where that would swallow the text that follows.
  if (!right.closed && (delimiter !== "/" || /\s/.test(text.slice(left.end)))) return undefined;
  return { modifier: { kind: "substitute", from, to: right.pieces, all: opening[1] === "g" }, end: right.end };
}

/** Reads one side of `:s`. Only the right side knows `&` and `$name`. */
function readSide(
  text: ByteString,
  start: number,
  delimiter: string,
  context: ChainContext,
  right?: { matched: ByteString; variable: RegExp },
): { pieces: Replacement[]; end: number; closed: boolean } {
  const pieces: Replacement[] = [];
  let length = 0;
  const addText = (piece: ByteString): void => {
    length += piece.length;
    if (length > MAX_LAMBDA_BYTES)
      throw new UsageError("with each & of :s written out, the lambda is longer than the limit of 1 MiB");
    if (typeof pieces.at(-1) === "string") pieces[pieces.length - 1] += piece;
    else pieces.push(piece);
  };
  let quote = "";
  let at = start;
  while (at < text.length) {
    const character = text[at];
    const variable = right && quote !== "'" && matchAt(right.variable, text, at);
    if (variable) {
      pieces.push({ name: variable[1] ?? variable[2] });
      at += variable[0].length;
      continue;
    }
    at++;
    if (character === delimiter) return { pieces, end: at, closed: true };
    if (character === "\\" && quote !== "'" && at < text.length) addText(text[at++]);
    else if (character === "&" && right) addText(right.matched);
    else if (character === quote) quote = "";
    else if (context === "word" && quote === "" && "'\"".includes(character)) quote = character;
    else addText(character);
  }
  return { pieces, end: at, closed: false };
}

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}
