import type { ByteString } from "../../base/bytes.js";
import type { Span } from "../edits.js";

/** Flags that only quote, split, join, sort or change case. Others pad by a computed width, or name a variable. */
const HARMLESS_FLAGS = /\$\{\((?:[-@CFLMOQUVbfikmnoquvz0]|p?[sj](\W)[^$`\n]{0,20}?\1)+\)/g;
const HARMLESS_OPERATOR = /:(?:[-+#|*]|[aAcePqQrhtlu](?![A-Za-z])|g?s\/)/g;
const UNBRACED_SUBSCRIPT = /\$[#+^=~]*(\w+|[@*])\[/g;
/** In one word. They may nest, and each is read to its end. */
const MAX_SUBSCRIPTS = 100;

/** For an expansion that only zsh reads: whether its text shows that it evaluates and assigns nothing. */
export function isHarmlessInZsh(expansion: ByteString): boolean {
  const rest = expansion
    .replace(HARMLESS_FLAGS, "${")
    .replace(/\$\{[=^]+/g, "${")
    .replace(HARMLESS_OPERATOR, "");
  return !/[[(:=`~]/.test(rest);
}

/** The subscripts that zsh finds in a word where a bash parser sees text, as in `$list[i]`. Nothing, if it may find more. */
export function subscriptsInZsh(source: ByteString, { pos, end }: Span): (Span & { array: string })[] | undefined {
  const text = source.slice(pos, end);
  // `:F` repeats a modifier a computed number of times, and a glob qualifier may hold a subscript.
  if (/\$\w+(?::\w+)*:F|[^$(]\([^()$]*\[[^\]]*[A-Za-z_][^()]*\)$/.test(text)) return undefined;
  const subscripts = [];
  for (const { 0: opening, 1: array, index } of text.matchAll(UNBRACED_SUBSCRIPT)) {
    if (subscripts.length === MAX_SUBSCRIPTS) return undefined;
    const start = index + opening.length;
    let at = start;
    // Subscripts may follow one another.
    for (let depth = 1; at < text.length && (depth > 0 || text[at] === "["); at++)
      depth += Number(text[at] === "[") - Number(text[at] === "]");
    subscripts.push({
      array: text.slice(start, at).includes("][") ? "" : array,
      pos: pos + start,
      end: pos + at - Number(text[at - 1] === "]"),
    });
  }
  return subscripts;
}

/** Whether a pattern in the word may set variables, as `(#b)` does, or run code, as the qualifiers `e` and `+` do. */
export function mayActInZsh(word: ByteString): boolean {
  return /\(#[bm]\)|\([^()]*(?:e[^\w\s]|\+\w)/.test(word.replace(/\$\(/g, ""));
}
