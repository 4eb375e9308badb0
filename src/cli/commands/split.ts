import { splitSavedText } from "../../argv/saved-words.js";
import { splitWords } from "../../argv/split/words.js";
import { type ByteString, fromText } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { toExactText } from "../../base/exact-text.js";
import { arrayName, printArray } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import { readWholeText } from "../../items/chunks/files.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";
import { printEntries } from "../print.js";

export async function run(args: readonly ByteString[], _name: string, caller?: Caller): Promise<Verdict> {
  // A string of options, such as "-l -a", is no option of ours.
  const options = parseOptions(args, COMMANDS.split.options, (word) => /[\s'"\\]/.test(word));
  if (options.has("help")) return "help";
  const [text, ...others] = options.operands;
  if (others.length > 0) throw new UsageError(`split takes one string, got ${others.length + 1}: put it in quotes`);
  if (options.has("json") && options.has("null")) throw new UsageError("-0 and --json cannot be used together");
  const into = arrayName(options.get("into"), caller);
  const words = text === undefined ? splitSavedText(await readWholeText("-")) : splitWords(text);
  if (into) await printArray(into, words);
  else if (options.has("json")) await printEntries([fromText(JSON.stringify(words.map(toExactText)))]);
  else await printEntries(words, options.has("null") ? "\0" : "\n");
  return 0;
}
