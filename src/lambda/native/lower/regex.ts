import type { Word } from "unbash";
import type { ByteString } from "../../../base/bytes.js";
import type { Scalar, Text } from "../ir.js";
import { readRegex } from "./automata/regex.js";
import { searchWith } from "./automata/search.js";
import { wholeCharacters } from "./characters.js";
import { type Context, unsupported } from "./context.js";
import { capturing, lowerCapture } from "./matches.js";
import { knownValue, piecesOf } from "./words.js";

/** `=~` with a fixed expression. It becomes an automaton, since JavaScript's own may take exponential time. */
export function lowerRegexMatch(subject: Text, word: Word, context: Context): Scalar {
  const { traits } = context;
  const expression = readRegex(expressionOf(word, context), traits);
  const { automaton } = expression;
  const countsCharacters = automaton.sets.some((set) => set.reachesPastAscii);
  const text = countsCharacters ? wholeCharacters(subject, context) : traits.searchable(subject);
  const search = (checked: Text): Scalar => searchWith(automaton, checked, context);
  if (!/\b(?:BASH_REMATCH|MATCH|match)\b/.test(context.lambda.source)) return search(text);
  const value = capturing(expression, countsCharacters && traits.readsUtf8()) ?? unsupported(word.text);
  return lowerCapture(text, search, value, context);
}

/** Quotes make text literal in bash and not in zsh, and zsh takes backslashes off first. ksh has its own syntax. */
function expressionOf(word: Word, context: Context): ByteString {
  const { dialect } = context.scope;
  if (dialect === "ksh") unsupported("=~");
  const pieces = piecesOf(word, context).map(({ part, quoted }) => {
    // Written out, `\s` is a class to some versions of bash and a letter to others. `<` and `&` end the word.
    if (dialect === "bash" && part.type === "Literal" && !quoted)
      return /\\\w|[<>&]/.test(part.text) ? unsupported(word.text) : part.text;
    const text = knownValue(part, word, context);
    if (dialect === "zsh" && !quoted && part.type === "Literal" && /[|{ <>]/.test(part.text)) unsupported(word.text);
    return dialect === "bash" && quoted ? text.replace(/[.[\]()*+?{}|^$\\]/g, "\\$&") : text;
  });
  return dialect === "bash" && /\[.*['"]/.test(word.text) ? unsupported(word.text) : pieces.join("");
}
