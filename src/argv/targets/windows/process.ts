import type { ByteString } from "../../../base/bytes.js";
import { cmd, needsCmdQuotes } from "../cmd/target.js";
import { type Target, Unquotable } from "../target.js";
import { isBatchFile, refuseNonText, refusePattern } from "./limits.js";
import { isName, quotedArgument, quotedName } from "./runtime.js";

/** A command line for CreateProcess, which the program splits by the rules of the C runtime. */
export const windows: Target = {
  line(words) {
    refuseNonText(words);
    if (words.length > 1 && isBatchFile(words[0])) return batchFileLine(words);
    return words
      .map((word, index) => {
        if (!needsQuotes(word)) return word;
        return index === 0 && isName(words) ? quotedName(word) : quotedArgument(word);
      })
      .join(" ");
  },
};

/** CreateProcess gives a batch file's line to `cmd /c`, in a way that is not documented. Doubtful lines are refused. */
function batchFileLine(words: readonly ByteString[]): ByteString {
  const reason = "Windows runs a batch file through cmd, so quote this for cmd";
  refusePattern(words, /["%]/, reason);
  const line = cmd.line(words);
  // From a line that starts with a quote and has more than one pair, cmd /c may take off the first and the last.
  const quoted = line.startsWith('"') ? words.findIndex((word, index) => index > 0 && needsCmdQuotes(word)) : -1;
  if (quoted >= 0) throw new Unquotable(quoted, 0, reason);
  return line;
}

/** Some runtimes expand wildcards, and those of Cygwin and MSYS also read apostrophes and braces. */
function needsQuotes(word: ByteString): boolean {
  return word === "" || /[\0- "'*?{]/.test(word);
}
