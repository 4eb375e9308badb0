import type { ByteString } from "../../base/bytes.js";
import { FnshError, UsageError } from "../../base/errors.js";
import { changeTrustList, parseFingerprint, readTrustList } from "../../project/trust-list.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";
import { printEntries } from "../print.js";

export async function run(args: readonly ByteString[]): Promise<Verdict> {
  const options = parseOptions(args, COMMANDS.trust.options);
  if (options.has("help")) return "help";
  const { operands } = options;
  if (operands.length === 0) {
    if (options.has("remove")) throw new UsageError("--remove needs a fingerprint");
    await printEntries(readTrustList());
    return 0;
  }
  if (options.has("list")) throw new UsageError("--list takes no fingerprint");
  // Pasted from gpg without quotes, a fingerprint arrives in groups.
  const named = (operands.every((word) => word.length <= 5) ? [operands.join(" ")] : operands).map(parseFingerprint);
  await changeTrustList((keys) => (options.has("remove") ? without(keys, named) : [...new Set([...keys, ...named])]));
  return 0;
}

function without(keys: readonly string[], named: readonly string[]): string[] {
  const missing = named.find((key) => !keys.includes(key));
  if (missing) throw new FnshError(`the key ${missing} is not in the trust list`);
  return keys.filter((key) => !named.includes(key));
}
