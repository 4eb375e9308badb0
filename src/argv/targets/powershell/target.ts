import type { ByteString } from "../../../base/bytes.js";
import type { Target } from "../target.js";
import { isBatchFile, refuseNonText, refusePattern } from "../windows/limits.js";
import { quotedString } from "./string.js";

/**
 * A command in syntax that PowerShell 5.1 and 7 share. Before 7.3, PowerShell itself drops empty words and double
 * quotes on their way to a native program, and no spelling suits both.
 */
export const powershell: Target = {
  argument(word) {
    refuseNonText([word]);
    return quotedString(word);
  },
  line(words) {
    refuseNonText(words);
    refusePattern(words, /^--%$/, "PowerShell keeps --% from a program, even in quotes", 1);
    refuseForOldPassing(words);
    return words.map((word, index) => (index === 0 ? name(word) : argument(word))).join(" ");
  },
};

const KEYWORDS = new Set(
  `begin break catch class clean configuration continue data define do dynamicparam else elseif end enum exit filter
  finally for foreach from function hidden if in inlinescript parallel param process return sequence static switch
  throw trap try until using var while workflow`.split(/\s+/),
);

const BARE_NAME = /^(?:[A-Za-z_]|\.{1,2}[/\\])[\w./:\\-]*$/;

const BARE_ARGUMENTS = [
  // Text that cannot start a number, such as 1kb, 0x10 or .5.
  /^(?!\.\d)[A-Za-z_./\\][\w+./:=\\-]*$/,
  // A number that prints as it is written.
  /^(?:0|[1-9]\d{0,8})$/,
  // An option. PowerShell splits one with a single dash at a dot or a colon.
  /^-[A-Za-z][\w-]*$/,
  /^--[A-Za-z][\w./=-]*$/,
];

/** Programs that every version hands its arguments to without escaping them. Batch files are among them. */
const OLD_PASSING = /(?:^|[/\\])(?:cmd|cscript|wscript|find|sqlcmd)(?:\.exe)?$|\.(?:js|vbs|wsf)$/i;

function name(word: ByteString): ByteString {
  return BARE_NAME.test(word) && !KEYWORDS.has(word.toLowerCase()) ? word : `& ${quotedString(word)}`;
}

function argument(word: ByteString): ByteString {
  return BARE_ARGUMENTS.some((pattern) => pattern.test(word)) ? word : quotedString(word);
}

function refuseForOldPassing(words: readonly ByteString[]): void {
  const [command = ""] = words;
  const isBatch = isBatchFile(command);
  if (!isBatch && !OLD_PASSING.test(command)) return;
  refusePattern(words, /^$|"/, "PowerShell drops empty words and double quotes on the way to this command", 1);
  if (!isBatch) return;
  const reason = "PowerShell gives this to a batch file unescaped, and cmd would act on it";
  refusePattern(words, /[\n\r%]/, reason, 1);
  // PowerShell puts quotes around a word with a space in it, and they protect the operators.
  const unquoted = words.map((word) => (word.includes(" ") ? "" : word));
  refusePattern(unquoted, /[&<>^|]/, reason, 1);
}
