import type { ByteString } from "../base/bytes.js";

/** A glob qualifier such as the `(.)` of `*.c(.)`, a range such as `<1-9>`, and a group that starts a pattern in a test. */
const PATTERN_SYNTAX = /(?<=[^\s$=<>(;|&])\([^()\s$`'"]+\)|<\d*-\d*>|(?<=\s[=!]?= )\([^()\s$`'"]+\)/g;

/**
 * Hides the parts of patterns that only zsh reads from a bash parser. Positions stay as they are.
 * That takes in the flags of `${(q)1}`, unless they are to be kept.
 */
export function maskZshSyntax(source: ByteString, keepsFlags = false): ByteString {
  return source.replace(PATTERN_SYNTAX, (part, at) =>
    keepsFlags && source.endsWith("${", at) ? part : "_".repeat(part.length),
  );
}

const WORDS_AND_STRUCTURE =
  /\\[\s\S]|\$'(?:\\[\s\S]|[^'])*'|'[^']*'|"(?:\\[\s\S]|[^"])*"|(?<=^|\s)#.*|.?\(\(|\$?[({]|[)};|&<>\n]/g;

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
