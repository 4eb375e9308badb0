import { show } from "../argv/visible.js";
import { UsageError } from "../base/errors.js";
import type { Kernel } from "../base/outcomes.js";
import { IS_WINDOWS, notOnWindows } from "../base/windows.js";
import type { ArithmeticLambda } from "../lambda/arithmetic/compile.js";
import type { Lambda, TemplateLambda } from "../lambda/lambda.js";
import { type ParseOptions, parseLambda } from "../lambda/parse.js";
import { ArithmeticEvaluator } from "./arithmetic.js";
import type { Evaluator } from "./events.js";
import type { Job } from "./job.js";
import { NativeEvaluator } from "./native.js";
import type { Policy } from "./policy.js";
import type { Shell } from "./shell.js";
import { needsStrictShell } from "./strict.js";

/** The back end for a lambda, and why. Whether its processes are programs or workers is settled when they start. */
export type Plan =
  | {
      readonly backEnd: "native";
      readonly lambda: Lambda;
      readonly kernel: Kernel;
      readonly code: string;
      readonly printsOnStderr?: boolean;
    }
  | { readonly backEnd: "processes"; readonly lambda: Lambda; readonly reason: string }
  | {
      readonly backEnd: "arithmetic";
      readonly lambda: Lambda;
      readonly compiled: ArithmeticLambda;
      readonly operands?: Plan;
    };

export async function planJob(job: Job): Promise<Plan> {
  const lambda = parseLambda(job.lambda.source, job.lambda.form, {
    ...(await parseOptionsFor(job.placement.shell)),
    hasRecords: job.lambda.hasRecords,
    hasKey: job.lambda.hasKey,
    hasColumns: job.lambda.hasColumns,
    inheritedNames: job.lambda.inheritedNames,
  });
  if (job.lambda.form !== "arithmetic") return planLambda(lambda, job);
  const { compileArithmetic } = await import("../lambda/arithmetic/compile.js");
  const compiled = compileArithmetic(lambda as TemplateLambda, job.scope, job.needs);
  if (compiled.readsFiles && job.placement.launchers.length > 0)
    throw new UsageError(
      "size() and mtime() see only this machine's files: through a launcher, use $(wc -c < $1) or $(date -r $1 +%s)",
    );
  if (compiled.readsFiles) await prepareForFiles();
  const operands = compiled.operandTemplate && (await planLambda(compiled.operandTemplate, operandJob(job)));
  return { backEnd: "arithmetic", lambda, compiled, operands };
}

/** Only a pool that runs the lambda itself gets the policy: a command among the operands may fail, and still give a number. */
export async function startEvaluator(plan: Plan, job: Job, policy?: Policy): Promise<Evaluator> {
  if (plan.backEnd === "arithmetic") {
    return new ArithmeticEvaluator(
      plan.compiled,
      plan.operands && (await startEvaluator(plan.operands, operandJob(job))),
    );
  }
  const { lambda } = plan;
  if (plan.backEnd === "processes") return (await import("./start-pool.js")).startPool(lambda, job, policy);
  const { kernel, printsOnStderr = false } = plan;
  return new NativeEvaluator(kernel, job.needs.yields, printsOnStderr, async (first) => {
    if (job.placement.startsNothing) throw new Error("an item needs a shell");
    if (IS_WINDOWS) throw notOnWindows(`item ${first.index}${first.text && ` (${show(first.text)})`} needs a shell`);
    return (await import("./start-pool.js")).startStandIn(lambda, job, printsOnStderr);
  });
}

/** Whether other processes work while we wait, so that reading and writing must not block. */
export function usesProcesses(plan: Plan | undefined): boolean {
  return plan?.backEnd === "arithmetic" ? usesProcesses(plan.operands) : plan?.backEnd === "processes";
}

export async function parseOptionsFor(shell: Shell): Promise<ParseOptions> {
  if (shell.dialect !== "zsh") return { isDash: shell.dialect === "dash" };
  const { shellSyntaxError } = await import("./syntax-check.js");
  return { zshAccepts: (code) => shellSyntaxError(shell, code) === undefined };
}

async function planLambda(lambda: Lambda, job: Job): Promise<Plan> {
  const { needsShell } = job.needs;
  if (needsShell !== undefined) return { backEnd: "processes", lambda, reason: needsShell };
  if (needsStrictShell(lambda, job)) return { backEnd: "processes", lambda, reason: "--strict may end it early" };
  const { compileNative } = await import("../lambda/native/compile.js");
  const native = compileNative(lambda, job.scope, job.needs);
  if ("kernel" in native && native.readsFiles) await prepareForFiles();
  return "kernel" in native ? { backEnd: "native", lambda, ...native } : { backEnd: "processes", lambda, ...native };
}

async function prepareForFiles(): Promise<void> {
  if (!(await import("../system/processes.js")).mayMakeSystemCalls()) return;
  const { offerQuickWay } = await import("../lambda/native/runtime/file-numbers.js");
  offerQuickWay((await import("../system/calls/statx.js")).openStatx);
}

export function operandJob(job: Job): Job {
  const needsShell = job.placement.launchers.length > 0 || job.streams.feedsStdin ? job.needs.needsShell : undefined;
  return { ...job, needs: { ...job.needs, yields: "value", needsShell, settles: undefined } };
}
