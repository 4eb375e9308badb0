import type { ByteString } from "../base/bytes.js";
import { type Blocks, type Item, itemAt } from "../base/item-block.js";
import { commandPrinter } from "../run/dry-run/command.js";
import { explain } from "../run/explain.js";
import type { Files } from "../run/job.js";
import { usesProcesses } from "../run/plan.js";
import type { PlannedRun } from "./planned.js";
import { describeThreads } from "./threads/choice.js";

/** In place of a run: one item's command, or the explanation. It has no last newline. */
export interface Preview {
  readonly kind: "preview";
  readonly text: ByteString;
}

export async function explainRun(planned: PlannedRun): Promise<Preview> {
  const { host, job, plan, options } = planned;
  const threads = host.threadScript && !usesProcesses(plan) ? describeThreads(planned) : undefined;
  return { kind: "preview", text: await explain(plan, job, options?.lambdas, threads) };
}

export async function* listCommands(planned: PlannedRun, blocks: Blocks, files?: Files): AsyncGenerator<Preview> {
  const commandFor = commandsOf(planned, files);
  const forMain = planned.description.aggregates.length > 0 ? planned.options?.forMain : undefined;
  for await (const whole of blocks) {
    const block = forMain?.(whole) ?? whole;
    for (let position = 0; position < block.items.count; position++)
      yield { kind: "preview", text: commandFor(itemAt(block, position)) };
  }
}

export function commandsOf({ plan, job }: PlannedRun, files: Files | undefined): (item: Item) => ByteString {
  const commandFor = commandPrinter(plan.lambda, { ...job, files });
  return (item) => commandFor(item).replace(/\n$/, "");
}
