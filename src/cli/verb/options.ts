import type { ByteString } from "../../base/bytes.js";
import { optionsOfVerb, takesLambda } from "../../jobs/options/table.js";
import type { VerbName } from "../../verbs/table.js";
import { type ParsedOptions, parseOptions, UnknownOption } from "../options.js";

/** What xargs or GNU parallel take for a number of jobs, and fnsh does not: `0`, `+2`, `200%`. */
const FOREIGN_JOB_COUNT = /^(?:0+|[+-]\d+)$/;

/** A verb's options. One that belongs to another verb or tool is refused with advice. */
export async function parseVerbOptions(verb: VerbName, args: readonly ByteString[]): Promise<ParsedOptions> {
  const table = optionsOfVerb(verb);
  const isLambda = (word: ByteString): boolean =>
    word.includes("$") && !table.some((option) => takesLambda(option) && word.startsWith(`--${option.name}=`));
  let options: ParsedOptions;
  try {
    options = parseOptions(args, table, isLambda);
  } catch (error) {
    if (!(error instanceof UnknownOption)) throw error;
    throw (await import("../other-tools/advice.js")).adviseOnOption(error, verb);
  }
  const jobs = options.get("jobs") ?? "";
  if (FOREIGN_JOB_COUNT.test(jobs) && !options.has("help"))
    throw (await import("../other-tools/advice.js")).adviseOnJobCount(jobs);
  if (verb === "sortby" && /\D/.test(options.get("max-args") ?? ""))
    throw (await import("../other-tools/advice.js")).adviseOnNumericSort();
  return options;
}
