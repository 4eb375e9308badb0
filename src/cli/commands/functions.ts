import type { ByteString } from "../../base/bytes.js";
import { requireCaller } from "../../caller/code.js";
import type { Verdict } from "../command.js";
import { COMMANDS } from "../command-table.js";
import { parseOptions } from "../options.js";

/** The calling shell lists its functions itself, so only questions and mistakes arrive here. */
export async function run(args: readonly ByteString[]): Promise<Verdict> {
  if (!parseOptions(args, COMMANDS.functions.options).has("help")) requireCaller(undefined, "functions");
  return "help";
}
