import { isTerminal } from "../base/terminal.js";
import { type Evaluator, type RunEvent, STDERR, STDOUT, type Stream } from "../run/events.js";
import type { Job } from "../run/job.js";
import type { Description } from "./description.js";
import type { Host } from "./host.js";
import type { Tracking } from "./tracking/track.js";

export type Stage = (events: AsyncGenerator<RunEvent>) => AsyncGenerator<RunEvent>;

/** The evaluator, with its events watched for slips, kept, tagged and tracked. */
export async function observed(
  evaluator: Evaluator,
  job: Job,
  { results, log, files }: Description,
  host: Host,
  tracking: Tracking | undefined,
  hinting: Stage | undefined,
): Promise<Evaluator> {
  const stages = hinting ? [hinting] : [];
  if (results !== undefined) {
    const skipsItems = log.resumes !== undefined || files.writes.length > 0;
    const folder = new (await import("./results.js")).ResultFolder(results, skipsItems);
    stages.push((events) => folder.keep(events));
  }
  if (job.controls.tags) stages.push(await tagging(job, host));
  if (tracking) stages.push(tracking.events);
  if (stages.length === 0) return evaluator;
  return {
    run: (blocks) => stages.reduce((events, stage) => stage(events), evaluator.run(blocks)),
    close: () => evaluator.close(),
  };
}

async function tagging({ lambda, needs, controls, streams }: Job, { ownsProcess, environment }: Host): Promise<Stage> {
  const { tagEvents } = await import("../run/tag.js");
  const terminator = needs.yields === "value" ? String.fromCharCode(needs.terminator) : undefined;
  const coloured: Stream[] = [];
  if (controls.isLive && ownsProcess && !environment.get("NO_COLOR") && environment.get("TERM") !== "dumb")
    for (const stream of [STDOUT, STDERR] as const) if (await isTerminal(stream)) coloured.push(stream);
  return (events) => tagEvents(events, terminator, streams.feedsStdin && !lambda.hasKey, coloured);
}
