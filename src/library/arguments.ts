import { quoteWords, TARGET_NAMES, type TargetName } from "../argv/quote.js";
import { splitWords } from "../argv/split/words.js";
import { plainLine } from "../argv/targets/posix.js";
import { expandTildeWith } from "../argv/tilde.js";
import { isAscii } from "../base/bytes.js";
import { fromExactText, toExactText } from "../base/exact-text.js";
import { folderOf } from "../run/folders.js";
import { bytesOf, environmentOf, type Text } from "./text.js";

export interface QuoteOptions {
  /** Who will read the line; "sh" by default. With several, each quotes the line so far as one word. */
  readonly target?: TargetName | readonly TargetName[];
}

/** A readable line that gives back exactly these words. What the target cannot carry is refused with `Unquotable`. */
export function quote(words: readonly Text[], { target = "sh" }: QuoteOptions = {}): string {
  if (!Array.isArray(words)) throw new TypeError("quote expects an array of words");
  const targets = [target].flat();
  if (targets.length === 0 || !targets.every((name) => TARGET_NAMES.includes(name))) {
    throw new TypeError(`the target must be one of ${TARGET_NAMES.join(", ")}, got ${JSON.stringify(target)}`);
  }
  const plain = target === "sh" && words.every((word) => typeof word === "string") ? plainLine(words) : undefined;
  if (plain !== undefined) return plain;
  const bytes = words.map(bytesOf);
  const line = quoteWords(bytes, targets);
  // Only ASCII is the same as text and as bytes, and quoting adds nothing else.
  return bytes.every((word, position) => word === words[position]) ? line : toExactText(line);
}

/** The words of a quoted string, by the shell's quoting rules. Nothing is expanded or run. */
export function split(text: Text): string[] {
  const bytes = bytesOf(text);
  const words = splitWords(bytes);
  // Only an escape can bring other bytes into ASCII text.
  return isAscii(bytes) && !/\$['(]/.test(bytes) ? words : words.map(toExactText);
}

/** Expands a leading `~`, `~user`, `~+` or `~-`, and nothing else. */
export function expandTilde(path: string): string {
  return toExactText(expandTildeWith(fromExactText(path), (name) => folderOf(name, environmentOf(process.env))));
}
