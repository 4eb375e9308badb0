import { UsageError } from "../../base/errors.js";
import { hintLine } from "../../base/hint.js";
import { writeAll } from "../../items/output.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { type Printed, STDERR } from "../../run/events.js";
import type { Job } from "../../run/job.js";
import type { VerbName } from "../../verbs/table.js";
import { fileCallOutsideArithmetic, lambdaHint, misspeltNames } from "./lambda.js";

/** Gives one run's hints, unless they are turned off. */
export class Hinter {
  readonly isOn: boolean;

  /** Without `keep`, they go straight to stderr: a lambda may write there by itself, so they cannot wait for an event. */
  constructor(
    private readonly job: Job,
    private readonly keep: ((printed: Printed) => void) | undefined,
  ) {
    this.isOn = wantsHints(job);
  }

  async give(text: string | undefined): Promise<void> {
    if (text && this.isOn) await this.print(hintLine(text));
  }

  /** For what must be said even where hints are off. */
  warn(text: string): Promise<void> {
    return this.print(`fnsh: ${text}\n`);
  }

  private async print(line: string): Promise<void> {
    const bytes = Buffer.from(line);
    if (this.keep) this.keep({ stream: STDERR, bytes });
    else await writeAll(2, bytes);
  }

  giveForLambda(hasAggregates: boolean): Promise<void> {
    const { lambda, scope, streams } = this.job;
    return this.give(lambdaHint({ ...lambda, scope, feedsStdin: streams.feedsStdin, hasAggregates }));
  }
}

/** Names that are not read as such, or `size($1)` in code, make a syntax error, which alone would not say why. */
export function withHint(error: unknown, job: Job): unknown {
  const hint =
    error instanceof UsageError &&
    wantsHints(job) &&
    (misspeltNames(job.lambda) ?? fileCallOutsideArithmetic(job.lambda));
  return hint ? new UsageError(`${error.message}\n${hintLine(hint)}`.trimEnd()) : error;
}

/** Refuses a comparison that stands as a command. Most lambdas have no command that starts with an expansion. */
export async function checkComparisons(lambda: Lambda, verb: VerbName, scope: Scope): Promise<void> {
  if (!/(?:^|[;&|!(){`\n]|\b(?:if|elif|then|else|while|until|do))\s*"?[$`]/.test(lambda.source)) return;
  if (lambda.kind === "template" && !/\$\(|`/.test(lambda.source)) return;
  (await import("./comparison.js")).refuseBareComparison(lambda, verb, scope);
}

/** Fails the numbers that arithmetic in the plain form would run as commands. */
export async function screenForArithmetic({ lambda, scope }: Job, verb: VerbName): Promise<Job["screen"]> {
  if (lambda.form !== "code" || !/^(?:\|[\w .]*\|)?[\s("-]*[$\d.]/.test(lambda.source)) return undefined;
  const { arithmeticScreen, findPlainArithmetic } = await import("./arithmetic.js");
  const found = findPlainArithmetic(lambda.source, verb);
  return found && arithmeticScreen(found, scope);
}

/** The calling shell need not have exported the variable, and the library may bring an environment of its own. */
function wantsHints({ scope }: Job): boolean {
  return process.env.FNSH_HINTS !== "0" && scope.variables.get("FNSH_HINTS")?.value !== "0";
}
