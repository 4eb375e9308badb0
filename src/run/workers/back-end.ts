import { UsageError } from "../../base/errors.js";
import { ignoredSignals } from "../../base/inherited.js";
import { hasControllingTerminal } from "../../base/terminal.js";
import type { Lambda } from "../../lambda/lambda.js";
import { splitNames } from "../../lambda/parse.js";
import { GUARD_FAILED } from "../../lambda/shell/compile.js";
import { USUAL_GRACE_MS } from "../../system/guardian.js";
import type { Job } from "../job.js";
import { shellSyntaxError } from "../syntax-check.js";
import { type CompiledScript, scriptFor } from "../worker-script.js";
import { type Wiring, withNamedDescriptors } from "./descriptors.js";
import type { BatchStops } from "./script.js";
import type { BackEnd, WorkerSettings } from "./settings.js";
import { workerStarter } from "./start/start-worker.js";

const KEYBOARD_STATUSES = { INT: 130, QUIT: 131 };

/** The back end of long-lived shells. */
export function workersFor(lambda: Lambda, job: Job, wiring: Wiring): BackEnd {
  const { shell, anyShell } = job.placement;
  const script = scriptFor(lambda, job, trapsFor(job));
  const settings: WorkerSettings = {
    command: shell.command,
    script,
    stops: stopsFor(job, script),
    scriptForSh: anyShell ? () => scriptFor(lambda, { ...job, scope: { ...job.scope, dialect: "sh" } }) : undefined,
    wiring: withNamedDescriptors(
      wiring,
      [script.prelude, ...script.definitions.map(({ command }) => command), script.body],
      job.streams.descriptorHints,
    ),
    graceMs: job.controls.graceMs ?? USUAL_GRACE_MS,
  };
  const checkLambda = (): void => {
    const error = lambda.kind === "code" && shellSyntaxError(shell, splitNames(lambda.original).body);
    if (error) throw new UsageError(`syntax error in the lambda for ${script.dialect}: ${error}`);
  };
  return {
    runners: {
      start: workerStarter(settings, job.files),
      name: shell.command[0],
      descriptors: 3,
      takesBatches: !script.feedsStdin,
      arePure: script.isPure,
      checkLambda,
    },
    screen: script.screen,
    guardStatus: script.hasGuards ? GUARD_FAILED : undefined,
  };
}

function trapsFor({ placement }: Job): string {
  const ignored = ignoredSignals();
  const traps = ignored.map((signal) => `\\trap '' ${signal}; `);
  // A program that handles Ctrl-C ends in the ordinary way, and its shell would go on to the next command.
  // bash also ignores the signal of Ctrl-\.
  if (placement.launchers.length === 0 && hasControllingTerminal())
    for (const [signal, status] of Object.entries(KEYBOARD_STATUSES))
      if (!ignored.includes(signal)) traps.push(`\\trap '\\exit ${status}' ${signal}; `);
  return traps.join("");
}

function stopsFor({ placement, controls, needs }: Job, { isPure }: CompiledScript): BatchStops {
  const after = needs.settles && (needs.settles(0) ? "success" : "failure");
  if (!isPure) return { gate: "item", after };
  // Behind a launcher there is no gate to see, and a look would end every batch after one item.
  if (placement.launchers.length > 0) return { after };
  if (controls.timeout) return { gate: "item", after };
  // A look costs as much as a small lambda, and a lone worker has nobody to share a slow batch with.
  return { gate: placement.jobs > 1 ? "group" : undefined, after };
}
