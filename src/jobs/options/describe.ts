import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";

import { AGGREGATES, verbCommand } from "../../verbs/table.js";
import { type Description, doesArithmetic, pathsOf, type Source } from "../description.js";
import { restNamesOf } from "../input/rest-names.js";

import { type Change, EFFECTS, type Presentation, RENAME_EFFECTS } from "./effects.js";
import { type Given, type OptionName, VERB_OPTIONS } from "./table.js";

/** A verb as someone called it, from a shell or from a program. */
export interface VerbArguments {
  /** The verb's name with its suffix. */
  readonly command: string;
  readonly lambda: ByteString;
  readonly initial: ByteString;
  /** Unless an option names a file. */
  readonly source: Source;
  /** In the order given. */
  readonly options: readonly Given[];
  /** How this caller writes an option, for messages. */
  readonly spell: (name: OptionName) => string;
}

export type Request = Description & { readonly presentation: Presentation };

type Relation = Partial<Record<OptionName, readonly OptionName[]>>;

const LAUNCHERS = ["ssh", "via", "slurm"] as const;
/** An `a` form has no command, and makes nothing. */
const FOR_COMMANDS: readonly OptionName[] = ["writes", "reads", "trace", "ask"];

const WITH_UNDO: readonly OptionName[] = ["undo", "dry-run", "ask", "no-progress"];

const CONFLICTS: Relation = {
  fields: ["words", "csv", "tsv", "json", "jsonl"],
  words: ["csv", "tsv", "json", "jsonl"],
  csv: ["tsv", "json", "jsonl"],
  tsv: ["json", "jsonl"],
  json: ["jsonl"],
  delimiter: ["csv", "json"],
  "keep-header": ["zip", "cross", "tag"],
  "max-args": ["batch"],
  by: ["max-args", "batch", "block"],
  force: ["keep-existing"],
  memfree: LAUNCHERS,
  load: LAUNCHERS,
  tty: ["pipe", ...LAUNCHERS],
  pipe: [
    "fields",
    "words",
    "json",
    "jsonl",
    "delimiter",
    "keep-header",
    "zip",
    "cross",
    "max-args",
    "batch",
    "skip-empty",
    ...AGGREGATES,
  ],
};
const NEEDS: Relation = {
  header: ["csv", "fields", "words", "tsv", "pipe"],
  "keep-header": ["header"],
  at: ["json"],
  "skip-bad": ["csv", "tsv", "json", "jsonl", "header"],
  decimal: ["csv", "fields", "words", "tsv"],
  block: ["pipe"],
  reads: ["writes", "copy"],
  force: ["writes"],
  "keep-existing": ["writes"],
  copy: LAUNCHERS,
  "retry-delay": ["retries"],
};

/** Groups are made of records, so with a key `--pipe` takes them in any form. */
const KEYED_CONFLICTS: Relation = { ...CONFLICTS, pipe: ["zip", "cross"] };
const KEYED_NEEDS: Relation = { ...NEEDS, header: NEEDS.header?.filter((name) => name !== "pipe") };

/** Checks a call's options, and makes of them the description of a run. */
export function describeRun(call: VerbArguments): Request {
  checkCombination(call);
  const { name: verb, form } = verbCommand(call.command);
  const plain: Request = {
    verb,
    lambda: { source: call.lambda, form, captured: [] },
    initial: call.initial,
    reverses: false,
    optionLambdas: [],
    aggregates: [],
    action: "run",
    input: { source: call.source, files: [], terminator: 10, lists: [] },
    placement: { jobs: 1, launchers: [] },
    controls: {},
    log: {},
    files: { writes: [], reads: [] },
    presentation: {},
  };
  const effects = verb === "rename" ? RENAME_EFFECTS : EFFECTS;
  const changes = inEffect(call.options).map(({ name, value }) =>
    effects[name]({ text: value, option: call.spell(name) }),
  );
  const changed = changes.reduce(withChange, plain);
  const [path] = changed.input.files;
  const request = path === undefined ? changed : withChange(changed, { input: { source: { kind: "file", path } } });
  if (request.input.decimal && !doesArithmetic(request))
    throw new UsageError(`${call.spell("decimal")} is for arithmetic: use ${verb}a`);
  if (request.isNatural && form === "arithmetic")
    throw new UsageError(`${call.spell("natural")} is for keys that are text: use sortby, or leave it out`);
  const misplaced =
    form === "arithmetic" && verb !== "rename" && call.options.find(({ name }) => FOR_COMMANDS.includes(name));
  if (misplaced)
    throw new UsageError(`${call.spell(misplaced.name)} cannot be used with arithmetic, which runs no command`);
  if (pathsOf(request.input).filter((path) => path === "-").length > 1)
    throw new UsageError("only one list can come from stdin");
  if (request.readsTerminal && request.placement.jobs !== 1)
    throw new UsageError("--tty needs one item at a time, so it cannot be used with -j");
  restNamesOf(request);
  return request;
}

function checkCombination({ command, options, spell }: VerbArguments): void {
  const isGiven = (wanted: OptionName): boolean => options.some(({ name }) => name === wanted);
  const [conflicts, needs] = isGiven("by") ? [KEYED_CONFLICTS, KEYED_NEEDS] : [CONFLICTS, NEEDS];
  if (isGiven("memory") && !isGiven("by") && verbCommand(command).name !== "sortby")
    throw new UsageError(`${spell("memory")} needs ${spell("by")}`);
  if (options.filter(({ name }) => name === "by").length > 1)
    throw new UsageError(`${spell("by")} takes one key, which may have several parts: '$1 $2'`);
  for (const { name } of options) {
    const rival = !WITH_UNDO.includes(name) && isGiven("undo") ? "undo" : conflicts[name]?.find(isGiven);
    if (rival) throw new UsageError(`${spell(name)} cannot be used with ${spell(rival)}`);
    if (needs[name]?.some(isGiven) === false)
      throw new UsageError(`${spell(name)} needs ${needs[name].map(spell).join(" or ")}`);
    if (name.startsWith("resume") && !isGiven("log"))
      throw new UsageError(`${spell(name)} needs the log of the earlier run: ${spell("log")} FILE`);
  }
}

/** The last value of each option, and then all the values of those that repeat. */
function inEffect(options: readonly Given[]): Given[] {
  const repeats = ({ name }: Given): boolean => VERB_OPTIONS.some((row) => row.name === name && row.repeats);
  const last = Object.keys(EFFECTS).flatMap((wanted) => options.findLast(({ name }) => name === wanted) ?? []);
  return [...last.filter((option) => !repeats(option)), ...options.filter(repeats)];
}

function withChange(request: Request, change: Change): Request {
  return merged(request, change, 2) as Request;
}

/** Lists are joined, and objects are merged down to this depth. */
function merged(old: unknown, change: unknown, depth: number): unknown {
  if (Array.isArray(old)) return old.concat(change);
  if (depth === 0 || typeof old !== "object") return change;
  const parts: Record<string, unknown> = { ...old };
  for (const [key, value] of Object.entries(change as object)) parts[key] = merged(parts[key], value, depth - 1);
  return parts;
}
