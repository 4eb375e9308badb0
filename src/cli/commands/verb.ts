import { type ByteString, toBuffer } from "../../base/bytes.js";
import { isTerminal } from "../../base/terminal.js";
import { arrayName } from "../../caller/code.js";
import type { Caller } from "../../caller/message.js";
import { Output, writeAll } from "../../items/output.js";
import { openInput } from "../../jobs/input/open.js";
import { jobFor } from "../../jobs/job.js";
import type { Tracking } from "../../jobs/tracking/track.js";
import { hintAtBraces } from "../../lambda/hints.js";
import type { Evaluator } from "../../run/events.js";
import { type Job, planJob, startEvaluator, usesWorkers } from "../../run/plan.js";
import { applyVerb } from "../../verbs/apply.js";
import { VERBS, type Verb } from "../../verbs/table.js";
import type { Verdict } from "../main.js";
import { keepMemoryFlat } from "../memory.js";
import { endOnSignals, hangUpWithParent, stopTogether } from "../signals.js";
import { Printer } from "../verb/printer.js";
import { parseRequest, type Request } from "../verb/request.js";

export async function run(args: readonly ByteString[], command: string, caller?: Caller): Promise<Verdict> {
  const request = parseRequest(command, args);
  if (request === "help") return request;
  const { options } = request;
  const into = arrayName(options.get("into"), caller);
  const controller = new AbortController();
  const job = await jobFor(request, caller, controller.signal);
  const plan = await planJob(job);
  if (options.has("explain")) {
    await writeAll(1, toBuffer((await import("../../run/explain.js")).explain(plan, job)));
    return 0;
  }
  await hintAtBraces(plan.lambda, request.form);

  // Blocking reads and writes are the fastest, but keep signal handlers and timers from running.
  const blocking = !usesWorkers(plan) && !options.has("progress") && !job.controls?.pacer;
  const isScheduled = plan.backEnd === "workers";
  const output: Output = new Output({
    blocking,
    onError: (error) => controller.abort(error),
    beforeWrite: (descriptor, bytes) => tracking?.beforeWrite(descriptor, bytes),
  });
  const tracking = await trackingFor(request, job, { output, reportsFinished: isScheduled });
  const reading = { blocking, signal: controller.signal, beforeRead: () => output.flush() };
  let blocks = await openInput(request, reading, {
    names: plan.lambda.names,
    jobs: job.jobs * (job.launchers?.length || 1),
  });
  blocks = tracking?.blocks(blocks) ?? blocks;
  if (options.has("dry-run")) {
    await (await import("../verb/dry-run.js")).printCommands(plan.lambda, job, blocks, output);
    return 0;
  }
  if (!usesWorkers(plan)) blocks = job.controls?.pacer?.pace(blocks) ?? blocks;

  const evaluator = await startEvaluator(plan, {
    ...job,
    onFinished: isScheduled ? (outcomes) => tracking?.finished(outcomes) : undefined,
  });
  if (!blocking) {
    endOnSignals(() => evaluator.close().then(() => tracking?.close()));
    stopTogether((signal) => evaluator.signalWorkers?.(signal));
    keepMemoryFlat();
    if (caller) hangUpWithParent();
  }
  const { failFast = false } = job.controls ?? {};
  const { streams }: Verb = VERBS[request.verb];
  const printer = new Printer(output, {
    terminator: job.terminator,
    quotes: options.has("quote"),
    hasBlocks: options.has("pipe"),
    into,
  });
  try {
    const context = {
      evaluator: await observed(evaluator, job, tracking),
      blocks,
      initial: request.initial,
      reverses: options.has("invert") || options.has("reverse"),
      isArithmetic: request.form === "arithmetic",
    };
    for await (const event of applyVerb(request.verb, context)) {
      await printer.print(event);
      // Workers stop by themselves, and still owe us the items that had finished.
      if (failFast && event.kind === "failure" && !(isScheduled && streams)) break;
    }
  } finally {
    await evaluator.close();
    await printer.finish().finally(() => tracking?.close());
  }
  return printer.status;
}

async function trackingFor(
  request: Request,
  job: Job,
  setting: { output: Output; reportsFinished: boolean },
): Promise<Tracking | undefined> {
  const { options, verb } = request;
  const { folds }: Verb = VERBS[verb];
  const isUnwanted = options.has("no-progress") || options.has("dry-run") || folds || verb === "pipe";
  const autoProgress = !isUnwanted && !job.direct?.some((descriptor) => descriptor > 0) && (await isTerminal(2));
  if (!autoProgress && !["log", "resume", "resume-anyway", "progress"].some((name) => options.has(name)))
    return undefined;
  return (await import("../../jobs/tracking/track.js")).startTracking(request, {
    ...setting,
    isPredicate: job.yields === "status",
    autoProgress,
  });
}

/** The evaluator, with its events tagged and tracked. */
async function observed(evaluator: Evaluator, job: Job, tracking: Tracking | undefined): Promise<Evaluator> {
  const tagging = job.controls?.tags ? await import("../../run/tag.js") : undefined;
  if (!tagging && !tracking) return evaluator;
  const terminator = job.yields === "value" ? String.fromCharCode(job.terminator) : undefined;
  return {
    run(blocks) {
      const events = tagging?.tagEvents(evaluator.run(blocks), terminator) ?? evaluator.run(blocks);
      return tracking?.events(events) ?? events;
    },
    close: () => evaluator.close(),
  };
}
