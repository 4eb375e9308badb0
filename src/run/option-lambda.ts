import { entryAt } from "../base/byte-list.js";
import type { ByteString } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { type ItemBlock, indexAt } from "../base/item-block.js";
import type { Outcomes } from "../base/outcomes.js";
import { splitNames } from "../lambda/parse.js";
import { type Evaluator, isPrinted, type Printed, type RunEvent, STDERR } from "./events.js";
import type { Job } from "./job.js";
import { type Plan, planJob, startEvaluator } from "./plan.js";
import { findShell } from "./shell.js";

export interface OptionText {
  /** For messages: "--sum". */
  readonly option: string;
  readonly source: ByteString;
  /** A template gives values, and arithmetic gives numbers. */
  readonly form: "template" | "arithmetic";
}

/** Outcomes, which may be of a copy of some items. Position `p` in them is `p + shift` in the block that was run. */
export interface Placed {
  readonly outcomes: Outcomes;
  readonly shift: number;
}

export interface Fault {
  readonly fault: string;
  readonly status: number;
}

/**
 * The lambda of an option. It has the main lambda's scope, and its names unless it starts with its own. It always runs
 * on this machine: a second set of workers behind a launcher would log in twice, or wait for the cores of the first.
 */
export class OptionLambda {
  /** From the first block on. */
  evaluator: Evaluator | undefined;

  private constructor(
    readonly option: string,
    readonly plan: Plan,
    readonly job: Job,
    private readonly narrow: (block: ItemBlock) => ItemBlock,
  ) {}

  /** Starts nothing. `narrow` leaves an item the parameters that are this lambda's. */
  static async plan(
    { option, source, form }: OptionText,
    main: Job,
    narrow = (block: ItemBlock): ItemBlock => block,
  ): Promise<OptionLambda> {
    const shell = main.placement.launchers.length > 0 ? findShell(undefined, process.env.PATH) : main.placement.shell;
    const { graceMs, timeout, retries, retryDelayMs } = main.controls;
    const job: Job = {
      lambda: { ...main.lambda, form, source, inheritedNames: splitNames(main.lambda.source).names },
      scope: { ...main.scope, dialect: shell.dialect },
      needs: { yields: "value", terminator: 0, yieldsNumbers: form === "arithmetic", notation: main.needs.notation },
      placement: { ...main.placement, shell, launchers: [] },
      controls: { graceMs, timeout, retries, retryDelayMs },
      streams: { feedsStdin: false, direct: [] },
      observer: { signal: main.observer.signal },
    };
    const plan = await planJob(job).catch((error: unknown) => {
      throw error instanceof UsageError
        ? new UsageError(`${option}: ${error.message.replace(/ in the lambda at [^:]*/, "")}`)
        : error;
    });
    return new OptionLambda(option, plan, job, narrow);
  }

  /** The outcomes of a block's items, in order, and what the lambda prints on stderr. */
  async *run(block: ItemBlock): AsyncGenerator<Placed | Printed> {
    this.evaluator ??= await startEvaluator(this.plan, this.job);
    yield* placedIn(block, this.evaluator.run([this.narrow(block)]));
  }

  /** A template's values as strings, one for each item, for where an object for each costs nothing that matters. */
  async valuesFor(block: ItemBlock, onOutput: (printed: Printed) => void): Promise<(ByteString | Fault)[]> {
    const results: (ByteString | Fault)[] = [];
    for await (const event of this.run(block)) {
      if (isPrinted(event)) {
        onOutput({ stream: STDERR, bytes: Buffer.from(event.bytes) });
        continue;
      }
      const { values, statuses, faults, from, to } = event.outcomes;
      for (let position = from; position < to; position++) {
        const status = statuses[position];
        if (status === 0) results.push(values ? entryAt(values, position) : "");
        else results.push({ status, fault: `${this.option} failed: ${faults?.get(position) || `status ${status}`}` });
      }
    }
    return results;
  }

  async close(): Promise<void> {
    await this.evaluator?.close();
  }
}

/** Finds the outcomes of a run over one block their place in it. */
export async function* placedIn(block: ItemBlock, events: AsyncIterable<RunEvent>): AsyncGenerator<Placed | Printed> {
  let next = 0;
  for await (const event of events) {
    if (isPrinted(event)) yield event;
    // After a stop, the items that were cut short have no outcome, and the run is about to throw.
    else if (indexAt(event.block, event.from) === indexAt(block, next)) {
      yield { outcomes: event, shift: next - event.from };
      next += event.to - event.from;
    }
  }
}
