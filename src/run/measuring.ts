import type { Blocks, ItemBlock } from "../base/item-block.js";
import type { Numbers, Outcomes } from "../base/outcomes.js";
import { type Evaluator, isPrinted, type Printed, type RunEvent } from "./events.js";
import { type Fault, type OptionLambda, type Placed, placedIn } from "./option-lambda.js";
import { usesProcesses } from "./plan.js";

/**
 * Gives the main lambda's outcomes with the numbers of some options' arithmetic. An item that lacks one of those fails,
 * and has no value. The lambdas take turns at each block, so that no more run at once than `-j` allows.
 */
export class MeasuringEvaluator implements Evaluator {
  private readonly columns: Column[];
  /** For each option. Those with the same text share one, so that a command in it runs once. */
  private readonly columnsInOrder: readonly Column[];

  constructor(
    private readonly main: Evaluator,
    private readonly forMain: (block: ItemBlock) => ItemBlock,
    lambdas: readonly OptionLambda[],
    private readonly failsFast: boolean,
  ) {
    const byText = new Map<string, Column>();
    this.columnsInOrder = lambdas.map((lambda) => {
      const column = byText.get(lambda.plan.lambda.original) ?? new Column(lambda);
      byText.set(lambda.plan.lambda.original, column);
      return column;
    });
    this.columns = [...byText.values()];
  }

  async *run(blocks: Blocks): AsyncGenerator<RunEvent> {
    for await (const block of blocks) {
      const faults = new Map<number, Fault>();
      for (const column of this.columns) {
        const stopsEarly = this.failsFast && usesProcesses(column.lambda.plan);
        yield* column.fill(block, faults, stopsEarly);
        for (const [position, fault] of stopsEarly ? faults : []) return yield failed(block, position, fault);
      }
      for await (const event of placedIn(block, this.main.run([this.forMain(block)]))) {
        if (isPrinted(event)) yield event;
        else yield* this.withNumbers(event, faults);
      }
    }
  }

  close(): Promise<void> {
    return this.main.close();
  }

  private *withNumbers({ outcomes, shift }: Placed, lacking: ReadonlyMap<number, Fault>): Generator<Outcomes> {
    const { block, statuses, statusBits, values, faults, attempt } = outcomes;
    const numbers = this.columnsInOrder.map((column) => column.from(shift));
    for (let { from } = outcomes; from < outcomes.to; ) {
      let to = lacking.size === 0 ? outcomes.to : from;
      while (to < outcomes.to && !lacking.has(to + shift)) to++;
      if (from < to) yield { block, from, to, statuses, statusBits, values, faults, attempt, numbers };
      if (to < outcomes.to) yield failed(block, to, lacking.get(to + shift) as Fault, statuses);
      from = to + 1;
    }
  }
}

/** One lambda's numbers for a whole block. */
class Column {
  private doubles = new Float64Array(0);
  private readonly longs = new Map<number, bigint>();

  constructor(readonly lambda: OptionLambda) {}

  /** An item's first fault is the one that is kept. */
  async *fill(block: ItemBlock, faults: Map<number, Fault>, stopsAtFault: boolean): AsyncGenerator<Printed> {
    if (this.doubles.length < block.items.count) this.doubles = new Float64Array(2 * block.items.count);
    this.longs.clear();
    for await (const event of this.lambda.run(block)) {
      if (isPrinted(event)) yield event;
      else this.take(event, faults);
      if (stopsAtFault && faults.size > 0) return;
    }
  }

  from(shift: number): Numbers {
    return { doubles: this.doubles.subarray(shift), longAt: (position) => this.longs.get(position + shift) as bigint };
  }

  private take({ outcomes, shift }: Placed, faults: Map<number, Fault>): void {
    const { from, to, statuses } = outcomes;
    const [{ doubles, longAt }] = outcomes.numbers as readonly Numbers[];
    const own = doubles.subarray(from, to);
    this.doubles.set(own, from + shift);
    for (const [position, cause] of outcomes.faults ?? []) {
      const status = statuses[position];
      const fault = `${this.lambda.option}: ${cause || `status ${status}`}`;
      if (!faults.has(position + shift)) faults.set(position + shift, { fault, status });
    }
    for (let position = findNaN(doubles, from, to); position < to; position = findNaN(doubles, position + 1, to))
      this.longs.set(position + shift, longAt(position));
  }
}

function findNaN(doubles: Float64Array, from: number, to: number): number {
  let position = from;
  while (position < to && !Number.isNaN(doubles[position])) position++;
  return position;
}

function failed(
  block: ItemBlock,
  position: number,
  { fault, status }: Fault,
  statuses: Int16Array = new Int16Array(position + 1),
): Outcomes {
  statuses[position] = status;
  return { block, from: position, to: position + 1, statuses, faults: new Map([[position, fault]]) };
}
