import { type ParsedScript, parse } from "unbash";
import type { ByteString } from "../base/bytes.js";
import { walk } from "./syntax.js";
import { findSyntaxError } from "./syntax-errors.js";

/** A group or a glob qualifier such as the `(.)` of `*.c(.)`, a range such as `<1-9>`, and a group that starts a pattern in a test. */
const PATTERN_SYNTAX = /(?:(?<=[^\s$=<>(;|&])|(?<=\s[=!]?= ))\([^()\s$`'"]+\)|<\d*-\d*>/g;
/** What bash reads without complaint as something else: a range or `>!` as a redirection, and the flags of `${(q)1}`. */
const MISREAD = /^(\d*)<\d*-\d*>|^(\d*&?>>?&?)!|^(\$\{)\([^()\s$`'"]+\)/;
/** Each costs a parse. What is left is a syntax error to the caller. */
const MAX_MASKED_PATTERNS = 50;

/**
 * Parses zsh's code with a bash parser. Underscores take the place of just those parts that it stops at or misreads,
 * so quoted text, here-documents, comments and arithmetic stay as they are, and so do all positions.
 */
export function parseMasked(source: ByteString, keepsFlags = false): { tree: ParsedScript; isMasked: boolean } {
  let text = source;
  for (let round = 0; ; round++) {
    const tree = parse(text);
    const stop = findSyntaxError(tree, text)?.pos ?? -1;
    let next = text.replace(PATTERN_SYNTAX, (part, at) =>
      at <= stop && stop < at + part.length ? "_".repeat(part.length) : part,
    );
    walk(tree, ({ type, pos, end }) => {
      const mayBeMisread = type === "Redirect" || (type === "ParameterExpansion" && !keepsFlags);
      const [part, ...kept] = (mayBeMisread && MISREAD.exec(text.slice(pos, end + 1))) || [];
      if (part) next = next.slice(0, pos) + kept.join("").padEnd(part.length, "_") + next.slice(pos + part.length);
      return true;
    });
    if (next === text || round === MAX_MASKED_PATTERNS) return { tree, isMasked: text !== source };
    text = next;
  }
}

const WORDS_AND_STRUCTURE =
  /\\[\s\S]|\$'(?:\\[\s\S]|[^'])*'|'[^']*'|"(?:\\[\s\S]|[^"])*"|(?<=^|[\s;&])#.*|(?<=[(){}|<>])#|.?\(\(|\$?[({]|[)};|&<>\n]/g;

/**
 * Turns code of any structure into the words of one command, with positions as they are, so that a bash parser
 * still finds its expansions and its arithmetic. The code must start with two spaces, which make room for a name.
 */
export function flattenToWords(source: ByteString): ByteString {
  // For each open bracket: whether it belongs to an expansion, whose insides stay as they are.
  const open: boolean[] = [];
  const flat = source.replace(WORDS_AND_STRUCTURE, (token) => {
    const inExpansion = open.includes(true);
    if (token.length > 1 && token[0] !== "#" && token.endsWith("((")) {
      open.push(true, true);
      return inExpansion ? token : "$((".slice(-token.length);
    }
    if (/^\$?[({]$/.test(token)) {
      open.push(token === "${");
      return inExpansion || token === "${" ? token : " ".repeat(token.length);
    }
    if (token === ")" || token === "}") open.pop();
    return inExpansion || /^[\\$'"]/.test(token) ? token : " ".repeat(token.length);
  });
  return `:${flat.slice(1)}`;
}

const SEARCH_FLAGS = /^\((?=[^)]*[rRiIkK])(?:[rRiIkKefpw]|[nb]:-?\d+:|s:[^:$`]*:)+\)/;

/** Whether zsh takes this subscript for a pattern, as in `(r)a*`. After any other bracket it is arithmetic. */
export function isSearch(subscript: ByteString): boolean {
  const flags = SEARCH_FLAGS.exec(subscript)?.[0];
  if (flags === undefined) return false;
  const [, ...rangeEnds] = subscript.slice(flags.length).split(",");
  return rangeEnds.every((end) => SEARCH_FLAGS.test(end) || /^[-\d ]+$/.test(end));
}
