import { IS_WINDOWS } from "../base/windows.js";
import type { Job } from "../run/job.js";
import { type Plan, planJob } from "../run/plan.js";
import type { Description } from "./description.js";
import type { GroupingByKey } from "./groups/by.js";
import { checkComparisons, withHint } from "./hints/hinter.js";
import type { Host } from "./host.js";
import { jobFor } from "./job.js";
import type { OptionLambdas } from "./option-lambdas.js";
import { refuseOptions } from "./windows.js";

/** All that is settled about a run before an item is read. */
export interface PlannedRun {
  readonly description: Description;
  readonly host: Host;
  readonly job: Job;
  readonly plan: Plan;
  /** That one, and those of the options' lambdas. */
  readonly plans: readonly Plan[];
  readonly options?: OptionLambdas;
  readonly grouping?: GroupingByKey;
}

/** Starts nothing. A mistake in a lambda shows here. */
export async function planRun(description: Description, host: Host): Promise<PlannedRun> {
  if (IS_WINDOWS) refuseOptions(description);
  const job = await jobFor(description, host);
  const plan = await planJob(job).catch((error: unknown) => {
    throw withHint(error, job);
  });
  await checkComparisons(plan.lambda, description.verb, job.scope);
  const { optionLambdas: texts, input } = description;
  const options =
    texts.length > 0 ? await (await import("./option-lambdas.js")).planOptionLambdas(texts, input, job) : undefined;
  const grouping =
    options && input.isKeyed
      ? new (await import("./groups/by.js")).GroupingByKey(description, options, plan)
      : undefined;
  const plans = [plan, ...(options?.lambdas ?? []).map((lambda) => lambda.plan)];
  return { description, host, job: { ...job, groupStdin: grouping?.stdin }, plan, plans, options, grouping };
}
