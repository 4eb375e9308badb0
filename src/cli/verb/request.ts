import { existsSync } from "node:fs";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { toBuffer } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { isTerminal } from "../../base/terminal.js";
import { describeRun, type Request } from "../../jobs/options/describe.js";
import type { Given, OptionName } from "../../jobs/options/table.js";
import { VERBS, type Verb, verbCommand } from "../../verbs/table.js";
import { parseVerbOptions } from "./options.js";

const USUAL_SPELLINGS: Partial<Record<OptionName, string>> = { jobs: "-j", "max-args": "-n" };

/** The items of a command line. A `--` says that they are meant, so that no slip is among them. */
export function doubtfulItems(
  { input: { source } }: Request,
  args: readonly ByteString[],
): readonly ByteString[] | undefined {
  return source.kind === "words" && source.words.length > 0 && !args.includes("--") ? source.words : undefined;
}

/** The run that a verb's command line describes. */
export async function parseRequest(command: string, args: readonly ByteString[]): Promise<Request | "help"> {
  const { name: verb } = verbCommand(command);
  const options = await parseVerbOptions(verb, args);
  if (options.has("help")) return "help";
  const given = {
    options: options.given as Given[],
    spell: (name: OptionName) => USUAL_SPELLINGS[name] ?? `--${name}`,
  };
  if (options.has("undo")) {
    if (options.operands.length > 0) throw new UsageError("--undo takes no lambda and no items");
    return describeRun({ command: verb, lambda: "$1", initial: "", source: { kind: "words", words: [] }, ...given });
  }
  const { folds }: Verb = VERBS[verb];
  const [lambda, initial] = options.operands;
  if (lambda === undefined) throw new UsageError(`${command} needs a lambda; see "fnsh help ${command}"`);
  if (folds && initial === undefined) throw new UsageError(`${command} needs a first accumulator after the lambda`);
  const rest = options.operands.slice(folds ? 2 : 1);
  if (rest.length > 0 && options.has("from"))
    throw new UsageError(`--from cannot be used with items on the command line${adviceOnFiles(lambda)}`);
  if (options.has("log") && options.has("into"))
    throw new UsageError("--log cannot be used with --into: items would be logged before their results are kept");
  const readsStdin = rest.length === 0 && verb !== "pipe" && !options.has("from") && !(await isTerminal(0));
  return describeRun({
    command,
    lambda,
    initial: folds ? initial : "",
    source: readsStdin ? { kind: "file", path: "-" } : { kind: "words", words: rest.slice(rest[0] === "--" ? 1 : 0) },
    ...given,
  });
}

/** After `--from *.log`, the second file stands where the lambda should. */
function adviceOnFiles(lambda: ByteString): string {
  if (!existsSync(toBuffer(lambda))) return "";
  return `. It takes one file, and ${show(lambda)} is a second: repeat --from for each, or pipe them in with cat or zcat`;
}
