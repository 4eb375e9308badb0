import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { UsageError } from "../../base/errors.js";
import { type ItemBlock, indexAt } from "../../base/item-block.js";
import { splitNames } from "../../lambda/parse.js";
import { type Evaluator, isPrinted, type Printed, STDERR } from "../../run/events.js";
import type { Job } from "../../run/job.js";
import { planJob, startEvaluator } from "../../run/plan.js";
import { findShell } from "../../run/shell.js";

export interface Fault {
  readonly fault: string;
}

/** The template of one `--writes` or `--reads`. It has the lambda's names and scope, and always runs on this machine. */
export class PathTemplate {
  private constructor(
    private readonly option: string,
    private readonly evaluator: Evaluator,
    private readonly onOutput: (printed: Printed) => void,
  ) {}

  static async open(
    option: string,
    text: ByteString,
    job: Job,
    onOutput: (printed: Printed) => void,
  ): Promise<PathTemplate> {
    const { names } = splitNames(job.lambda.source);
    const hasOwnNames = splitNames(text).names.length > 0;
    const isRemote = job.placement.launchers.length > 0;
    const shell = isRemote ? findShell(undefined, process.env.PATH) : job.placement.shell;
    const local: Job = {
      lambda: {
        ...job.lambda,
        form: "template",
        source: hasOwnNames ? text : `|${[...names, "_"].join(" ")}| ${text}`,
      },
      scope: { ...job.scope, dialect: shell.dialect },
      needs: { yields: "value", terminator: 0 },
      placement: { ...job.placement, shell, launchers: [] },
      controls: { graceMs: job.controls.graceMs },
      streams: { feedsStdin: false, direct: [] },
      observer: { signal: job.observer.signal },
    };
    const plan = await planJob(local).catch((error: unknown) => {
      throw error instanceof UsageError
        ? new UsageError(`${option}: ${error.message.replace(/ in the lambda at [^:]*/, "")}`)
        : error;
    });
    return new PathTemplate(option, await startEvaluator(plan, local), onOutput);
  }

  /** One for each item of the block. */
  async pathsFor(block: ItemBlock): Promise<(ByteString | Fault)[]> {
    const paths: (ByteString | Fault)[] = [];
    for await (const event of this.evaluator.run([block])) {
      if (isPrinted(event)) {
        this.onOutput({ stream: STDERR, bytes: Buffer.from(event.bytes) });
        continue;
      }
      const { values, statuses, faults } = event;
      // After a stop, the items that were cut short have no outcome, and the run is about to throw.
      if (indexAt(event.block, event.from) !== indexAt(block, paths.length)) continue;
      for (let position = event.from; position < event.to; position++) {
        const path = values ? entryAt(values, position) : "";
        const fault =
          statuses[position] !== 0
            ? `failed: ${faults?.get(position) || `status ${statuses[position]}`}`
            : "gives no path";
        paths.push(statuses[position] === 0 && path !== "" ? path : { fault: `${this.option} ${fault}` });
      }
    }
    return paths;
  }

  close(): Promise<void> {
    return this.evaluator.close();
  }
}
