import { readStoredWords } from "../../argv/saved-words.js";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { runInCaller } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import { readWholeText } from "../../items/chunks/files.js";
import { runCommand } from "../../run/command/run.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";

export async function run(args: readonly ByteString[], _name: string, caller?: Caller): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.replay.options);
  if (options.has("help")) return "help";
  const [file, ...more] = options.operands;
  if (file === undefined) throw new UsageError("replay needs the file in which the words are stored");
  const words = readStoredWords(await readWholeText(file));
  // Otherwise the first of the other arguments would be run.
  if (words.length === 0) throw new FnshError(`${show(file)} holds no command`);
  return (caller ? runInCaller : runCommand)([...words, ...more]);
}
