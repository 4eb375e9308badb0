import { analyse } from "../lambda/analysis/analyse.js";
import type { Facts } from "../lambda/analysis/facts.js";
import type { Lambda } from "../lambda/lambda.js";
import type { Screen } from "../lambda/proof/screen.js";
import { loadProcesses } from "../system/processes.js";
import { type Controls, predicateFailed } from "./controls.js";
import { type Evaluator, STDERR, STDOUT } from "./events.js";
import type { Job } from "./job.js";
import { programCommandFor } from "./programs/command.js";
import { isSameFile, type Wiring } from "./workers/descriptors.js";
import { Pool } from "./workers/pool.js";
import type { Recording, Starts } from "./workers/settings.js";

/**
 * Programs or workers for a job. As the native back end's `standIn`, workers give each item's output whole, as a
 * kernel does, unless it `keepsOrder` with stderr.
 */
export async function startPool(lambda: Lambda, given: Job, standIn: boolean, keepsOrder = false): Promise<Evaluator> {
  const job = standIn ? asStandIn(given, keepsOrder) : given;
  const { yields, settles } = job.needs;
  const facts = analyse(lambda, job.scope);
  const passesOutput = yields === "output" && (!standIn || keepsOrder);
  const wiring = wiringFor(job, facts, passesOutput);
  const processes = await loadProcesses();
  const command = processes.calls && !standIn && programCommandFor(lambda, job);
  const { runners, screen, guardStatus } =
    processes.calls && command
      ? (await import("./programs/back-end.js")).programsFor(command, lambda, job, wiring, processes.calls)
      : (await import("./workers/back-end.js")).workersFor(lambda, job, wiring);
  const statuses =
    yields === "status"
      ? { fails: predicateFailed, settles, guardStatus }
      : { fails: (status: number) => status !== 0 };
  return new Pool({
    runners,
    processes,
    placement: job.placement,
    controls: job.controls,
    recording: recordingFor(lambda, job, facts, passesOutput),
    verdicts: { ...statuses, screen: bothScreens(screen, job.screen) },
    observer: job.observer,
    starts: { hasRoom: await roomCheckFor(job.controls), beforeAttempt: job.beforeAttempt },
    files: job.files,
  });
}

/** The native back end sees to order, pace and failures itself. */
function asStandIn(job: Job, keepsOrder: boolean): Job {
  return {
    ...job,
    needs: { ...job.needs, settles: undefined },
    controls: {
      timeout: job.controls.timeout,
      graceMs: job.controls.graceMs,
      namesItems: keepsOrder && job.controls.namesItems,
    },
    streams: { ...job.streams, direct: [] },
  };
}

async function roomCheckFor(controls: Controls): Promise<Starts["hasRoom"]> {
  if (controls.leastFreeBytes === undefined && controls.mostLoad === undefined) return undefined;
  return (await import("./workers/admission/room.js")).roomCheck(controls);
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
    namesItems: job.controls.namesItems ?? false,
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
