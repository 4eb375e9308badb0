import type { WordPart } from "unbash";
import { ArithmeticError } from "../../arith/error.js";
import type { ByteString } from "../../base/bytes.js";
import type { TemplateLambda } from "../lambda.js";
import type { FileNumber } from "../native/runtime/file-numbers.js";
import { splitNames } from "../parse.js";
import { parseHereDocument } from "../syntax.js";
import { findFileCalls } from "./files.js";

/** An expansion, with the digits, letters and other expansions that touch it: `$1`, `0x$1`, `${1}e-3`. */
export interface Hole {
  readonly end: number;
  /** What the expression calls it. No variable can have this name. */
  readonly name: string;
  readonly spelling: ByteString;
  readonly parts: readonly (ByteString | WordPart)[];
  /** It is a call of `size` or `mtime`, and the parts are its path. That may be a name with no `$`. */
  readonly file?: { readonly number: FileNumber; readonly bareName?: string };
}

// A lambda cannot hold a NUL, which is thus free to mask expansions.
const WORD = /(?:[\d.\0"]+[eE][+-](?=[\d\0"]))?[\w.\0"]+/g;

/** Lays a lambda out as its user wrote it, less the names and double quotes, and finds the holes by their start. */
export function findHoles(lambda: TemplateLambda): { text: ByteString; holes: Map<number, Hole> } {
  const expansions = new Map<number, { part: WordPart; end: number }>();
  let text = " ".repeat(lambda.original.length - splitNames(lambda.original).body.length);
  let masked = text;
  for (const part of lambda.parts) {
    const spelling = typeof part === "string" ? part : asWritten(part.text, lambda, text.length);
    if (typeof part !== "string") expansions.set(text.length, { part, end: text.length + spelling.length });
    text += spelling;
    masked += typeof part === "string" ? part : "\0".repeat(spelling.length);
  }
  if (masked.split('"').length % 2 === 0) throw new ArithmeticError("unterminated quote", masked.lastIndexOf('"'));

  const partsIn = (start: number, end: number): (ByteString | WordPart)[] => {
    const parts: (ByteString | WordPart)[] = [];
    for (let at = start; at < end; at = expansions.get(at)?.end ?? at + 1)
      if (text[at] !== '"') parts.push(expansions.get(at)?.part ?? text[at]);
    return parts;
  };
  const holes = new Map<number, Hole>();
  for (const { number, start, end, pathStart, pathEnd } of findFileCalls(masked)) {
    const file = { number, bareName: /^[A-Za-z_]\w*$/.exec(masked.slice(pathStart, pathEnd))?.[0] };
    const parts = partsIn(pathStart, pathEnd);
    if (text.startsWith("~/", pathStart)) parts.splice(0, 1, ...parseHereDocument("${HOME}").parts.slice(0, 1));
    holes.set(start, { end, name: `$${holes.size}`, spelling: text.slice(start, end), parts, file });
    masked = masked.slice(0, start) + " ".repeat(end - start) + masked.slice(end);
  }
  for (const { 0: word, index } of masked.matchAll(WORD)) {
    if (!word.includes("\0")) continue;
    const start = index + word.search(/[^"]/);
    const end = index + word.length;
    const parts = partsIn(start, end);
    holes.set(start, { end, name: `$${holes.size}`, spelling: text.slice(start, end).replace(/"+$/, ""), parts });
  }
  return { text: text.replace(/"/g, (quote, at: number) => (masked[at] === quote ? " " : quote)), holes };
}

function asWritten(source: ByteString, lambda: TemplateLambda, position: number): ByteString {
  // The parser puts braces round the `$10` of a record.
  const unbraced = source.replace(/^\$\{(\d\d+)\}$/, "$$$1");
  if (unbraced !== source && lambda.original.startsWith(unbraced, position)) return unbraced;
  return source.replace(/\$\{(__fnsh_m\d+)\}/g, (whole, name: string) => lambda.modified.get(name)?.text ?? whole);
}
