import type { Blocks, ItemBlock } from "../base/item-block.js";
import type { Outcomes } from "../base/outcomes.js";
import type { ArithmeticLambda } from "../lambda/arithmetic/compile.js";
import { type Evaluator, isPrinted, type Printed, type RunEvent } from "./events.js";

/** The `a` forms. Operands that are more than a parameter come from a template, which either back end may run. */
export class ArithmeticEvaluator implements Evaluator {
  constructor(
    readonly lambda: ArithmeticLambda,
    readonly operands: Evaluator | undefined,
  ) {}

  async *run(blocks: Blocks): AsyncGenerator<RunEvent> {
    if (!this.operands) for await (const block of blocks) yield* this.runRange(block, 0, block.items.count);
    for await (const event of this.operands?.run(blocks) ?? []) {
      if (isPrinted(event)) yield event;
      else yield* this.runRange(event.block, event.from, event.to, event);
    }
  }

  private *runRange(block: ItemBlock, first: number, to: number, operands?: Outcomes): Generator<Outcomes> {
    for (let from = first; from < to; ) {
      const outcomes = this.lambda.run(block, from, operands);
      from = outcomes.to;
      yield outcomes;
    }
  }

  async lastOutput(): Promise<Printed[]> {
    return (await this.operands?.lastOutput?.()) ?? [];
  }

  async signalWorkers(signal: "STOP" | "CONT"): Promise<void> {
    await this.operands?.signalWorkers?.(signal);
  }

  changeJobs(step: 1 | -1): void {
    this.operands?.changeJobs?.(step);
  }

  async close(): Promise<void> {
    await this.operands?.close();
  }
}
