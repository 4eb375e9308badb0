import { quoteWords } from "../../argv/quote.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { runInCaller } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import { writeAll } from "../../items/output.js";
import { runCommand, runScript } from "../../run/command/run.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";

export async function run(args: readonly ByteString[], _name: string, caller?: Caller): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.trace.options);
  if (options.has("help")) return "help";
  const words = options.operands;
  if (words.length === 0) throw new UsageError("trace needs a command");
  const file = options.get("log");
  const logged = file === undefined ? undefined : (await import("../../run/command/trace-log.js")).openTraceLog(file);
  await writeAll(2, toBuffer(`${quoteWords(words)}\n`));
  if (!logged) return (caller ? runInCaller : runCommand)(words);
  // Its output must pass through us, so here a function runs in a copy of the calling shell.
  const copy = caller && (await import("../../caller/function-command.js")).scriptForFunction(words, caller);
  return logged(words, (streams) => (copy ? runScript(copy.shell, copy.script, streams) : runCommand(words, streams)));
}
