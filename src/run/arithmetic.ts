import type { Blocks } from "../base/item-block.js";
import type { ArithmeticLambda } from "../lambda/arithmetic/compile.js";
import { type Evaluator, isPrinted, type Printed, type RunEvent } from "./events.js";

/** The `a` forms. Operands that are more than a parameter come from a template, which either back end may run. */
export class ArithmeticEvaluator implements Evaluator {
  constructor(
    readonly lambda: ArithmeticLambda,
    readonly operands: Evaluator | undefined,
  ) {}

  async *run(blocks: Blocks): AsyncGenerator<RunEvent> {
    if (this.operands) {
      for await (const event of this.operands.run(blocks))
        yield isPrinted(event) ? event : this.lambda.run(event.block, event.from, event);
      return;
    }
    for await (const block of blocks) {
      for (let from = 0; from < block.items.count; ) {
        const outcomes = this.lambda.run(block, from);
        from = outcomes.to;
        yield outcomes;
      }
    }
  }

  async lastOutput(): Promise<Printed[]> {
    return (await this.operands?.lastOutput?.()) ?? [];
  }

  async signalWorkers(signal: "STOP" | "CONT"): Promise<void> {
    await this.operands?.signalWorkers?.(signal);
  }

  async close(): Promise<void> {
    await this.operands?.close();
  }
}
