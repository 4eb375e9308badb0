import { analyse } from "../lambda/analysis/analyse.js";
import type { Facts } from "../lambda/analysis/facts.js";
import type { Lambda } from "../lambda/lambda.js";
import { pathScreen } from "../lambda/paths/screen.js";
import type { Screen } from "../lambda/proof/screen.js";
import { loadProcesses } from "../system/processes.js";
import { predicateFailed } from "./controls.js";
import { type Evaluator, STDERR, STDOUT } from "./events.js";
import type { Job } from "./job.js";
import { Policy } from "./policy.js";
import { programCommandFor } from "./programs/command.js";
import { isSameFile, type Wiring } from "./workers/descriptors.js";
import { Pool } from "./workers/pool.js";
import type { Recording } from "./workers/settings.js";

/** Programs or workers for a job. */
export function startPool(lambda: Lambda, job: Job, policy = new Policy()): Promise<Evaluator> {
  return start(lambda, job, policy, job.needs.yields === "output", true);
}

/**
 * Workers for the items of which the native back end bails out. That sees to order, pace and failures itself. They give
 * each item's output whole, as a kernel does, unless it `keepsOrder` with stderr.
 */
export function startStandIn(lambda: Lambda, job: Job, keepsOrder: boolean): Promise<Evaluator> {
  const { timeout, graceMs, namesItems } = job.controls;
  const standIn: Job = {
    ...job,
    needs: { ...job.needs, settles: undefined },
    controls: { timeout, graceMs, namesItems: keepsOrder && namesItems },
    streams: { ...job.streams, direct: [] },
  };
  return start(lambda, standIn, new Policy(), keepsOrder && job.needs.yields === "output", false);
}

async function start(
  lambda: Lambda,
  job: Job,
  policy: Policy,
  passesOutput: boolean,
  mayStartPrograms: boolean,
): Promise<Evaluator> {
  const { yields, settles } = job.needs;
  const facts = analyse(lambda, job.scope);
  const wiring = wiringFor(job, facts, passesOutput);
  const processes = await loadProcesses();
  const command = processes.calls && mayStartPrograms && programCommandFor(lambda, job);
  const { runners, screen, guardStatus } =
    processes.calls && command
      ? (await import("./programs/back-end.js")).programsFor(command, lambda, job, wiring, processes.calls)
      : (await import("./workers/back-end.js")).workersFor(lambda, job, wiring);
  const statuses =
    yields === "status"
      ? { fails: predicateFailed, settles, guardStatus }
      : { fails: (status: number) => status !== 0 };
  const watchesMachine = (job.controls.leastFreeBytes ?? job.controls.mostLoad) !== undefined;
  return new Pool({
    ...job,
    runners,
    processes,
    policy,
    isOneAtATime: !runners.takesBatches || policy.isOneAtATime(job, runners.arePure),
    recording: recordingFor(lambda, job, facts, passesOutput),
    verdicts: {
      ...statuses,
      screen: [screen, job.screen, pathScreen(lambda, job.scope, "unguarded")].reduce(bothScreens),
    },
    hasRoom: watchesMachine ? (await import("./workers/admission/room.js")).roomCheck(job.controls) : undefined,
  });
}

/** Each back end adds the descriptors that its own code names. */
function wiringFor({ streams, needs, controls }: Job, { prints }: Facts, passesOutput: boolean): Wiring {
  const { direct, stdin, readsTerminal, sharesStdout, descriptorHints } = streams;
  return {
    direct,
    stdin,
    readsTerminal,
    lateStdout: passesOutput && sharesStdout ? STDOUT : STDERR,
    inherited: [],
    mergesStderr:
      passesOutput && descriptorHints !== undefined && !controls.retries && !streams.keepsApart && isSameFile(1, 2),
    stdoutToStderr: needs.yields === "status" && prints,
  };
}

function recordingFor(lambda: Lambda, job: Job, facts: Facts, passesOutput: boolean): Recording {
  const { yields, terminator } = job.needs;
  const gathering = {
    status: undefined,
    value: { trimsNewlines: lambda.kind === "code", terminator },
    output: passesOutput ? undefined : { trimsNewlines: false },
  };
  return {
    gathers: gathering[yields],
    backgroundToStderr: !passesOutput,
    retiresWorkers: facts.startsJobs && yields === "value",
  };
}

function bothScreens(first: Screen | undefined, second: Screen | undefined): Screen | undefined {
  if (!first || !second) return first ?? second;
  return (block, from, to) => {
    const refusal = first(block, from, to);
    return second(block, from, refusal?.position ?? to) ?? refusal;
  };
}
