import { UsageError } from "../../base/errors.js";
import { hintLine } from "../../base/hint.js";
import { writeAll } from "../../items/output.js";
import { analyse } from "../../lambda/analysis/analyse.js";
import type { Lambda } from "../../lambda/lambda.js";
import type { Scope } from "../../lambda/scope.js";
import { type Printed, type RunEvent, STDERR } from "../../run/events.js";
import type { Job } from "../../run/job.js";
import type { Plan } from "../../run/plan.js";
import type { VerbName } from "../../verbs/table.js";
import type { Stage } from "../observed.js";
import type { Failed } from "../tracking/tally.js";
import { fileCallOutsideArithmetic, misspeltNames } from "./spelling.js";
import { explainFailures, hintsFor, SLIPS } from "./table.js";
import type { Hint, Use } from "./use.js";

/** Gives one run's hints, unless they are turned off. */
export class Hinter {
  readonly isOn: boolean;
  private hasGivenBeforeRun = false;

  /** Without `keep`, they go straight to stderr: a lambda may write there by itself, so they cannot wait for an event. */
  constructor(
    private readonly use: Omit<Use, "facts">,
    private readonly plan: Plan,
    private readonly keep: ((printed: Printed) => void) | undefined,
  ) {
    this.isOn = wantsHints(use);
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

  /** Gives, once, those that need no data. */
  async giveBeforeRun(more?: Pick<Use, "items" | "keepsAssignments">): Promise<Hint[]> {
    if (!this.isOn || this.hasGivenBeforeRun) return [];
    this.hasGivenBeforeRun = true;
    const hints = hintsFor({ ...this.withFacts(), ...more });
    for (const { text } of hints) await this.give(text);
    return hints;
  }

  async giveAfterFailures(failures: readonly Failed[]): Promise<void> {
    if (failures.length > 0) await this.give(explainFailures(this.withFacts(), failures));
  }

  /** What passes on a run's events and hints at the slips that they show, if it can have any. */
  stage(): Stage | undefined {
    const makers = SLIPS.flatMap((slip) => (this.isOn && slip.in === "results" ? slip.watch : []));
    const watchers = new Set(makers.flatMap((make) => make(this.withFacts(), this.plan) ?? []));
    const show = async (event?: RunEvent): Promise<void> => {
      for (const watcher of watchers) {
        const text = watcher(event);
        if (text && watchers.delete(watcher)) await this.give(text);
      }
    };
    if (watchers.size === 0) return undefined;
    return async function* (events) {
      for await (const event of events) {
        if (watchers.size > 0) await show(event);
        yield event;
      }
      await show();
    };
  }

  private withFacts(): Use {
    return { ...this.use, facts: analyse(this.use.lambda, this.use.scope) };
  }
}

/** Names that are not read as such, or `size($1)` in code, make a syntax error, which alone would not say why. */
export function withHint(error: unknown, job: Job): unknown {
  const hint =
    error instanceof UsageError &&
    wantsHints(job) &&
    (misspeltNames(job.lambda.source) ?? fileCallOutsideArithmetic(job.lambda.source, job.lambda.form));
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
function wantsHints({ scope }: Pick<Use, "scope">): boolean {
  return process.env.FNSH_HINTS !== "0" && scope.variables.get("FNSH_HINTS")?.value !== "0";
}
