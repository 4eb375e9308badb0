import { quoteWords } from "../../argv/quote.js";
import { type Rule, rewriteArguments } from "../../argv/rewrite.js";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { runInCaller } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import { runCommand } from "../../run/command/run.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { type ParsedOptions, parseOptions } from "../options.js";
import { printEntries } from "../print.js";

export async function run(args: readonly ByteString[], _name: string, caller?: Caller): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.rewrite.options);
  if (options.has("help")) return "help";
  const [command, ...rest] = options.operands;
  if (command === undefined) throw new UsageError("rewrite needs a command after its rules");
  const words = [command, ...rewriteArguments(rest, rulesOf(options))];
  if (!options.has("print")) return (caller ? runInCaller : runCommand)(words);
  await printEntries([quoteWords(words)]);
  return 0;
}

function rulesOf({ given }: ParsedOptions): Rule[] {
  const rules: Rule[] = [];
  for (const { name, value } of given) {
    if (name === "flags-first") rules.push({ kind: name });
    else if (name === "before-each" || name === "prefix" || name === "last-option")
      rules.push({ kind: name, word: value });
    else if (name === "rename") {
      const [, from, to] = /^([^=]+)=(.*)$/s.exec(value) ?? [];
      if (from === undefined) throw new UsageError(`--rename expects OLD=NEW, got ${show(value)}`);
      // Renames that stand together act at once, so that two words can be swapped.
      const last = rules.at(-1);
      const earlier = last?.kind === "rename" && rules.pop() ? last.names : [];
      rules.push({ kind: name, names: new Map([...earlier, [from, to]]) });
    }
  }
  return rules;
}
