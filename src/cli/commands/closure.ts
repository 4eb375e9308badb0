import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { defineClosure } from "../../caller/closure.js";
import { printCode, requireCaller } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import type { Verdict } from "../command.js";
import { parseOptions } from "../options.js";

export async function run(args: readonly ByteString[], _name: string, given?: Caller): Promise<Verdict> {
  const options = parseOptions(args, []);
  if (options.has("help")) return "help";
  const caller = requireCaller(given, "closure");
  const [name, text, ...bound] = options.operands;
  if (text === undefined) throw new UsageError("closure needs a name and a lambda");
  if (!/^[A-Za-z_][\w.:-]*$/.test(name)) throw new UsageError(`closure expects a function's name, got ${show(name)}`);
  await printCode(await defineClosure(name, text, bound, caller));
  return 0;
}
