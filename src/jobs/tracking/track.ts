import { UsageError } from "../../base/errors.js";
import type { Outcomes } from "../../base/outcomes.js";
import { Progress } from "../../cli/verb/progress/progress.js";
import type { Request } from "../../cli/verb/request.js";
import type { Output } from "../../items/output.js";
import { type Blocks, isPrinted, type RunEvent } from "../../run/events.js";
import type { JobLog } from "../log/job-log.js";
import { cutAtFailures, hasFailed } from "./failures.js";
import { Tally } from "./tally.js";

export interface TrackingSetting {
  readonly output: Output;
  readonly isPredicate: boolean;
  /** Stderr is a terminal that no lambda writes to directly, so a bar may be drawn there. */
  readonly autoProgress: boolean;
  /** The back end calls `finished`. */
  readonly reportsFinished: boolean;
}

/** What `--log`, `--resume` and `--progress` see of a run. */
export interface Tracking {
  /** Counts the input, and leaves out what an earlier run has done. */
  blocks(blocks: Blocks): Blocks;
  /** Logs an outcome once the next event is asked for and the output so far is written. */
  events(events: AsyncGenerator<RunEvent>): AsyncGenerator<RunEvent>;
  /** Told of items the moment they end, in any order. */
  finished(outcomes: Outcomes): void;
  beforeWrite(descriptor: number, bytes: Buffer): void;
  /** Removes the bar and prints the summary, once. */
  close(): Promise<void>;
}

export async function startTracking(request: Request, setting: TrackingSetting): Promise<Tracking> {
  const { output, isPredicate, autoProgress, reportsFinished } = setting;
  const log = await openLog(request, isPredicate);
  const isAskedFor = request.options.has("progress") && !request.options.has("no-progress");
  const tally = isAskedFor || autoProgress ? new Tally(request, isPredicate) : undefined;
  const progress = tally && new Progress(tally, output, { isAskedFor, drawsBar: autoProgress });
  return {
    async *blocks(blocks) {
      for await (const block of blocks) {
        const left = log ? log.withoutDone(block) : block;
        tally?.read(block, left);
        if (left.items.count > 0) yield left;
        else await progress?.tick();
      }
      tally?.endInput();
    },
    async *events(events) {
      for await (const event of request.options.has("fail-fast") ? cutAtFailures(events, isPredicate) : events) {
        if (isPrinted(event)) {
          yield event;
          continue;
        }
        if (!reportsFinished) tally?.finish(event);
        // A failure may end the run before the next event is asked for, and its line claims no output.
        const isFailure = event.to === event.from + 1 && hasFailed(event, event.from, isPredicate);
        if (isFailure) log?.record(event);
        yield event;
        if (log && !isFailure) {
          await output.flush();
          log.record(event);
        }
        // No timer fires while the native back end runs.
        if (progress?.isDue()) await progress.tick();
      }
    },
    finished: (outcomes) => tally?.finish(outcomes),
    beforeWrite: (descriptor, bytes) => progress?.beforeWrite(descriptor, bytes),
    close: async () => progress?.close(),
  };
}

async function openLog(request: Request, isPredicate: boolean): Promise<JobLog | undefined> {
  const { options } = request;
  const file = options.get("log");
  if (file !== undefined) return new (await import("../log/job-log.js")).JobLog(file, request, isPredicate);
  const resume = ["resume", "resume-anyway"].find((name) => options.has(name));
  if (resume) throw new UsageError(`--${resume} needs the log of the earlier run: --log FILE`);
  return undefined;
}
