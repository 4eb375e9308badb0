import { quoteWords, TARGET_NAMES, type TargetName } from "../../argv/quote.js";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";
import { printEntries } from "../print.js";

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.quote.options);
  if (options.has("help")) return "help";
  const targets = options.all("for").map(parseTarget);
  await printEntries([quoteWords(options.operands, targets.length > 0 ? targets : undefined)]);
  return 0;
}

function parseTarget(name: ByteString): TargetName {
  const target = TARGET_NAMES.find((known) => known === name);
  if (!target) throw new UsageError(`--for expects one of ${TARGET_NAMES.join(", ")}, got ${show(name)}`);
  return target;
}
