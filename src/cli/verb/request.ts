import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { optionsOfVerb } from "../../jobs/options/table.js";
import type { Form } from "../../lambda/lambda.js";
import { VERBS, type Verb, type VerbName, verbCommand } from "../../verbs/table.js";
import { type ParsedOptions, parseOptions } from "../options.js";

/** A verb's command line, taken apart. */
export interface Request {
  readonly verb: VerbName;
  readonly form: Form;
  readonly options: ParsedOptions;
  readonly lambda: ByteString;
  readonly initial: ByteString;
  /** Without these, the items are read. */
  readonly items?: readonly ByteString[];
}

export function parseRequest(command: string, args: readonly ByteString[]): Request | "help" {
  const { name: verb, form } = verbCommand(command);
  const options = parseOptions(args, optionsOfVerb(verb), (word) => word.includes("$"));
  if (options.has("help")) return "help";
  const { folds }: Verb = VERBS[verb];
  const [lambda, initial] = options.operands;
  if (lambda === undefined) throw new UsageError(`${command} needs a lambda; see "fnsh help ${command}"`);
  if (folds && initial === undefined) throw new UsageError(`${command} needs a first accumulator after the lambda`);
  const rest = options.operands.slice(folds ? 2 : 1);
  const items = rest.length === 0 ? undefined : rest.slice(rest[0] === "--" ? 1 : 0);
  if (items && options.has("from")) throw new UsageError("--from cannot be used with items on the command line");
  return { verb, form, options, lambda, initial: folds ? initial : "", items };
}

/** Whether the list itself comes on stdin, so that the lambda must be kept from it. */
export function readsStdin({ verb, items, options }: Request): boolean {
  return items === undefined && (options.has("from") ? options.get("from") === "-" : verb !== "pipe");
}

export function terminatorOf({ options }: Request): 0 | 10 {
  return options.has("null") ? 0 : 10;
}
