import type { ByteString } from "../../base/bytes.js";
import type { Facts } from "../../lambda/analysis/facts.js";
import type { Form } from "../../lambda/form.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import type { RunEvent } from "../../run/events.js";
import type { OptionLambda } from "../../run/option-lambda.js";
import type { Plan } from "../../run/plan.js";
import type { VerbName } from "../../verbs/table.js";
import type { Description } from "../description.js";

/** All in which a slip can show before anything runs. */
export interface Use {
  readonly verb: VerbName;
  readonly form: Form;
  readonly lambda: Lambda;
  readonly facts: Facts;
  readonly scope: Scope;
  /** The scope is that of a shell which has run `init`, and not only its environment. */
  readonly hasCaller: boolean;
  /** The lambda runs in the calling shell, where assignments last. */
  readonly keepsAssignments?: boolean;
  /** A run in the calling shell has no options, and so none of the rest. */
  readonly description?: Description;
  readonly optionLambdas?: readonly OptionLambda[];
  /** The items of a command line, unless a `--` says that they are meant. */
  readonly items?: readonly ByteString[];
}

export interface Hint {
  readonly text: string;
  /** What the run would do, if that is worth a question where someone can answer it. */
  readonly harm?: string;
  /** The question is for a script's user too. */
  readonly asksInScripts?: boolean;
}

/** It errs towards nothing, since a right use must get no hint. */
export type Finder = (use: Use) => Hint | string | undefined;

/** For a slip that only the data shows. It is shown each event, and then `undefined` at their end. */
export type Watcher = (event: RunEvent | undefined) => string | undefined;

/** Gives no watcher to a run in which its slip cannot happen. */
export type WatcherMaker = (use: Use, plan: Plan) => Watcher | undefined;

/** Whether the lambda's names pick columns or keys, and do not just stand for `$1`, `$2` and so on. */
export function namesPick({ description }: Use): boolean {
  return Boolean(description?.input.hasHeader || description?.input.records?.format.startsWith("json"));
}
