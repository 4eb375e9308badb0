import { type ParsedScript, parse } from "unbash";
import type { ByteString } from "../base/bytes.js";
import { applyEdits, type Edit, type Span } from "./edits.js";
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
    const edits: Edit[] = [];
    const mask = (pos: number, part: string, kept = ""): number =>
      edits.push({ pos, end: pos + part.length, text: kept.padEnd(part.length, "_") });
    for (const { 0: part, index } of text.matchAll(PATTERN_SYNTAX))
      if (index <= stop && stop < index + part.length) mask(index, part);
    walk(tree, ({ type, pos, end }) => {
      const mayBeMisread = type === "Redirect" || (type === "ParameterExpansion" && !keepsFlags);
      const [part, ...kept] = (mayBeMisread && MISREAD.exec(text.slice(pos, end + 1))) || [];
      if (part) mask(pos, part, kept.join(""));
      return true;
    });
    const next = applyEdits(text, { pos: 0, end: text.length }, edits);
    if (next === text || round === MAX_MASKED_PATTERNS) return { tree, isMasked: text !== source };
    text = next;
  }
}

/** An escape, quoted text or a comment. */
const TEXT = /\\[\s\S]|\$'(?:\\[\s\S]|[^'])*'|'[^']*'|"(?:\\[\s\S]|[^"])*"|(?<=^|[\s;&])#.*/;
const HERE_DOCUMENT = /(?<!<)<<-? *["'\\]?(\w+)["']?(.*)\n(?:.*\n)*?\t*\1(?:\n|$)/;
const STRUCTURE =
  /.?\(\(|\$?[({]|[)};|&<>\n]|(?<=[(){}|<>])#|(?<![^\s;])(?:if|then|elif|else|fi|for|select|while|until|do|done|case|esac|function|coproc|\[\[|\]\])(?![^\s;])/;
const TEXT_AND_STRUCTURE = new RegExp(`${TEXT.source}|${HERE_DOCUMENT.source}|${STRUCTURE.source}`, "g");

/**
 * Turns code of any structure into the words of one command, with positions as they are, so that a bash parser
 * still finds its expansions and its arithmetic. The code must start with two spaces, which make room for a name.
 */
export function flattenToWords(source: ByteString): ByteString {
  // For each open bracket: whether it belongs to an expansion, whose insides stay as they are.
  const open: boolean[] = [];
  const flatten = (token: string, _delimiter?: string, restOfLine?: string): string => {
    const inExpansion = open.includes(true);
    if (restOfLine !== undefined) {
      const end = token.indexOf("\n");
      return (
        token.slice(0, end - restOfLine.length) + restOfLine.replace(TEXT_AND_STRUCTURE, flatten) + token.slice(end)
      );
    }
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
  };
  return `:${source.replace(TEXT_AND_STRUCTURE, flatten).slice(1)}`;
}

const FUNCTION_HEAD =
  /(?<![=$])\( *\)\s*|\bfunction(?<=(?:^|[;&|({\n]|\bthen|\bdo|\belse)\s*function)\s[\w\s:.-]*(?=\{)/g;

/** Whether a node of a words-only tree is in a function that the code defines, in any of zsh's ways. */
export function functionFinder(source: ByteString): (node: Span) => boolean {
  const code = source.replace(new RegExp(`${TEXT.source}|${HERE_DOCUMENT.source}`, "g"), (text) =>
    "_".repeat(text.length),
  );
  const bodies: Span[] = [];
  for (const { 0: head, index } of code.matchAll(FUNCTION_HEAD)) {
    if (index < (bodies.at(-1)?.end ?? 0)) continue;
    const pos = index + head.length;
    // A body with no brackets round it is one command.
    const [opener, closers] = code[pos] === "{" ? ["{", "}"] : code[pos] === "(" ? ["(", ")"] : ["", ";&|\n"];
    let end = pos + 1;
    for (let depth = 1; depth > 0 && end < code.length; end++)
      depth += Number(code[end] === opener) - Number(closers.includes(code[end]));
    bodies.push({ pos, end });
  }
  return (node) => bodies.some(({ pos, end }) => pos <= node.pos && node.end <= end);
}

const SUFFIX = /^(?:\[[^\]]{0,200}\])?(?::[aAcPqQ](?![A-Za-z])(?::[aAcPqQrehtlu](?![A-Za-z]))*)?/;

/** The subscript and the modifiers that only zsh reads after an unbraced name. They are part of its expansion. */
export function zshSuffix(following: ByteString): ByteString {
  return SUFFIX.exec(following)?.[0] ?? "";
}

const SEARCH_FLAGS = /^\((?=[^)]*[rRiIkK])(?:[rRiIkKefpw]|[nb]:-?\d+:|s:[^:$`]*:)+\)/;

/** Whether zsh takes this subscript for a pattern, as in `(r)a*`. After any other bracket it is arithmetic. */
export function isSearch(subscript: ByteString): boolean {
  const flags = SEARCH_FLAGS.exec(subscript)?.[0];
  if (flags === undefined) return false;
  const [, ...rangeEnds] = subscript.slice(flags.length).split(",");
  return rangeEnds.every((end) => SEARCH_FLAGS.test(end) || /^[-\d ]+$/.test(end));
}
