import { ignoredSignals } from "../base/inherited.js";
import { hasControllingTerminal } from "../base/terminal.js";
import type { Lambda } from "../lambda/lambda.js";
import { splitNames } from "../lambda/parse.js";
import type { Screen } from "../lambda/proof/screen.js";
import { GUARD_FAILED } from "../lambda/shell/compile.js";
import { type Controls, predicateFailed, USUAL_GRACE_MS } from "./controls.js";
import { type Evaluator, STDERR, STDOUT } from "./events.js";
import type { Job, Needs } from "./job.js";
import { inLighterShell, withListSplitInPlace } from "./lighter-shell.js";
import { shellSyntaxError } from "./syntax-check.js";
import { programFor, type WorkerProgram } from "./worker-program.js";
import { isSameFile, namedDescriptors, type Wiring } from "./workers/descriptors.js";
import { Pool } from "./workers/pool.js";
import type { BatchStops } from "./workers/program.js";
import type { Recording, Starts, Verdicts, WorkerSettings } from "./workers/settings.js";

/**
 * Workers for a job. As the native back end's `standIn`, they give each item's output whole, as a kernel does,
 * unless it `keepsOrder` with stderr.
 */
export async function startPool(lambda: Lambda, given: Job, standIn: boolean, keepsOrder = false): Promise<Evaluator> {
  const own = standIn ? asStandIn(given, keepsOrder) : given;
  const lighter = inLighterShell(lambda, own);
  const job = lighter ?? own;
  const program = { ...programFor(lambda, job, trapsFor(job)), splitBody: lighter && withListSplitInPlace(lambda) };
  const passesOutput = job.needs.yields === "output" && (!standIn || keepsOrder);
  return new Pool({
    worker: workerFor(lambda, job, program, wiringFor(job, program, passesOutput)),
    placement: job.placement,
    controls: job.controls,
    recording: recordingFor(lambda, job, program, passesOutput),
    verdicts: verdictsFor(job.needs, { ...program, screen: bothScreens(program.screen, given.screen) }),
    observer: job.observer,
    starts: { hasRoom: await roomCheckFor(job.controls), herald: job.herald },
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

function trapsFor({ placement }: Job): string {
  const ignored = ignoredSignals();
  const traps = ignored.map((signal) => `\\trap '' ${signal}; `);
  // A program that handles Ctrl-C ends in the ordinary way, and its shell would go on to the next command.
  if (placement.launchers.length === 0 && hasControllingTerminal() && !ignored.includes("INT"))
    traps.push("\\trap '\\exit 130' INT; ");
  return traps.join("");
}

function workerFor(lambda: Lambda, job: Job, program: WorkerProgram, wiring: Wiring): WorkerSettings {
  const { shell, anyShell } = job.placement;
  return {
    command: shell.command,
    program,
    stops: stopsFor(job, program),
    programForSh: anyShell ? () => programFor(lambda, { ...job, scope: { ...job.scope, dialect: "sh" } }) : undefined,
    wiring,
    graceMs: job.controls.graceMs ?? USUAL_GRACE_MS,
    findSyntaxError: () =>
      lambda.kind === "code" ? shellSyntaxError(shell, splitNames(lambda.original).body) : undefined,
  };
}

function stopsFor({ placement, controls, needs }: Job, { isHarmless }: WorkerProgram): BatchStops {
  // A look at the gate costs as much as a small lambda, and a lone worker has nobody to share a slow batch with.
  const atGate = !isHarmless || placement.jobs > 1 || controls.timeout !== undefined;
  return { atGate, after: needs.settles && (needs.settles(0) ? "success" : "failure") };
}

function wiringFor({ streams, needs, controls }: Job, program: WorkerProgram, passesOutput: boolean): Wiring {
  const { direct, stdin, readsTerminal, sharesStdout, descriptorHints } = streams;
  return {
    direct,
    stdin,
    readsTerminal,
    lateStdout: passesOutput && sharesStdout ? STDOUT : STDERR,
    inherited: descriptorHints ? namedDescriptors([program.prelude, program.body, ...descriptorHints]) : [],
    mergesStderr:
      passesOutput && descriptorHints !== undefined && !controls.retries && !streams.keepsApart && isSameFile(1, 2),
    stdoutToStderr: needs.yields === "status" && program.facts.prints,
  };
}

function recordingFor(lambda: Lambda, job: Job, { facts }: WorkerProgram, passesOutput: boolean): Recording {
  const { yields, terminator } = job.needs;
  const gathering = {
    status: undefined,
    value: { trimsNewlines: lambda.kind === "code", terminator },
    output: passesOutput ? undefined : { trimsNewlines: false },
  };
  return {
    gathers: gathering[yields],
    namesItems: job.controls.namesItems ?? false,
    straysToStderr: !passesOutput,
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

function verdictsFor({ yields, settles }: Needs, { hasGuards, screen }: WorkerProgram): Verdicts {
  if (yields !== "status") return { fails: (status) => status !== 0, screen };
  return { fails: predicateFailed, settles, screen, guardStatus: hasGuards ? GUARD_FAILED : undefined };
}
