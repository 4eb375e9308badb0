import type { ByteString } from "../../../base/bytes.js";
import { hasHidden } from "../hidden.js";
import { NO_QUOTES, speller } from "../spelling.js";
import { type Target, Unquotable } from "../target.js";
import { isBatchFile, refuseNonText, refusePattern } from "../windows/limits.js";
import { isName, quotedArgument, quotedName } from "../windows/runtime.js";
import { survivesParsing, withCarets } from "./carets.js";

/** A line for cmd's prompt, or for `cmd /s /c "LINE"`. Delayed expansion is off, as it is by default. */
export const cmd: Target = {
  line(words) {
    refuseForBoth(words);
    refusePattern(words, /[^ -~\x80-\xff]/, "cmd has no escape for a control character, and takes it for a key");
    return commandLine(words, true);
  },
};

/** A line of a batch file, where `%%` is a percent sign. */
export const bat: Target = {
  line(words) {
    refuseForBoth(words);
    refusePattern(words, /\cZ/, "cmd reads Ctrl-Z as the end of a line");
    const line = commandLine(words, false);
    return line.includes("%") ? doublePercents(line) : line;
  },
};

/** A batch file also splits its arguments at `,`, `;` and `=`, and any command may turn out to be one. */
export function needsCmdQuotes(word: ByteString): boolean {
  return word === "" || /[ "%&'()*,;<=>?^{|]/.test(word) || hasHidden(word);
}

const doublePercents = speller({
  visible: NO_QUOTES,
  hidden: (byte) => [NO_QUOTES, String.fromCharCode(byte)],
  special: { "%": [NO_QUOTES, "%%"] },
});

/** The start of `%NAME%` or `%NAME:…%`. Any other percent sign could only name a variable with a quote in its name. */
const VARIABLE = /%[^%:]*[%:]/;

/** Words that change how cmd parses the rest of the line, unless they are quoted. */
const KEYWORD = /^(?:for|if|rem|else)$/i;

function refuseForBoth(words: readonly ByteString[]): void {
  refuseNonText(words);
  refusePattern(words, /[\n\r]/, "cmd cannot carry a line break");
  if (/^call$/i.test(words[0] ?? "")) refusePattern(words, /["%^]/, "call parses this again, and would change it");
}

function commandLine(words: readonly ByteString[], isPrompt: boolean): ByteString {
  const isBatch = isBatchFile(words[0] ?? "");
  return words
    .map((word, index) => (index === 0 ? name(words, isPrompt) : undefined) ?? argument(word, isPrompt, isBatch))
    .join(" ");
}

/** Undefined for a lone word that only an argument can carry. */
function name(words: readonly ByteString[], isPrompt: boolean): ByteString | undefined {
  const [word] = words;
  if (!isName(words)) return undefined;
  // cmd ends a bare name at a slash, and a leading @ or : is its own.
  const isOneToken = !/^$|^[@:]|[ "&'()*+,/;<=>?[\]^{|]/.test(word) && !KEYWORD.test(word) && !hasHidden(word);
  if (!isPrompt || !VARIABLE.test(word)) return isOneToken && !word.includes("%") ? word : quotedName(word);
  if (isOneToken) return withCarets(word, true);
  if (words.length === 1) return undefined;
  throw new Unquotable(0, word.search(VARIABLE), "cmd would expand a variable in the quotes that this name needs");
}

function argument(word: ByteString, isPrompt: boolean, isBatch: boolean): ByteString {
  if (!needsCmdQuotes(word)) return word;
  const quoted = quotedArgument(word);
  const isSafe = survivesParsing(quoted);
  if (isSafe && !(isPrompt && VARIABLE.test(word))) return quoted;
  // The second parse, where the batch file passes on %*, takes off carets but expands no variables.
  return withCarets(isBatch && !isSafe ? withCarets(quoted, false) : quoted, isPrompt);
}
