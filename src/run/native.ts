import type { Blocks } from "../base/item-block.js";
import { blockOf, type Item, indexAt, itemAt } from "../base/item-block.js";
import { BAILED_OUT, type Kernel, type KernelOutcomes, type Outcomes, type Yield } from "../base/outcomes.js";
import { type Evaluator, isPrinted, type RunEvent, STDERR, STDOUT } from "./events.js";

/** The native back end. The items that its kernel is not sure of go to a shell, which starts only then. */
export class NativeEvaluator implements Evaluator {
  private shell: Evaluator | undefined;

  constructor(
    readonly kernel: Kernel,
    private readonly yields: Yield,
    private readonly printsOnStderr: boolean,
    private readonly startShell: (first: Item) => Promise<Evaluator>,
  ) {}

  async *run(blocks: Blocks): AsyncGenerator<RunEvent> {
    for await (const block of blocks) {
      for (let from = 0; from < block.items.count; ) {
        const outcomes = this.kernel.run(block, from);
        if (outcomes.statusBits === BAILED_OUT) for (const part of this.partsOf(outcomes)) yield* this.runInShell(part);
        else if (outcomes.messages?.length) yield* withMessages(outcomes, this.yields);
        else yield outcomes;
        from = outcomes.to;
      }
    }
  }

  async close(): Promise<void> {
    await this.shell?.close();
  }

  /** Workers' stderr cannot be woven in afterwards. Where that matters, each part has one unbroken run of items that bailed out. */
  private *partsOf(outcomes: KernelOutcomes): Generator<KernelOutcomes> {
    const { statuses, to } = outcomes;
    let { from } = outcomes;
    let hasBailedOut = false;
    for (let position = from; this.printsOnStderr && position < to; position++) {
      if (statuses[position] !== BAILED_OUT) continue;
      if (hasBailedOut && statuses[position - 1] !== BAILED_OUT) {
        yield { ...outcomes, from, to: position };
        from = position;
      }
      hasBailedOut = true;
    }
    yield { ...outcomes, from };
  }

  /** Runs the items that bailed out in one go, and weaves what they give back in among the others. */
  private async *runInShell(outcomes: KernelOutcomes): AsyncGenerator<RunEvent> {
    const positions: number[] = [];
    const bailedOut: Item[] = [];
    for (let position = outcomes.from; position < outcomes.to; position++) {
      if (outcomes.statuses[position] !== BAILED_OUT) continue;
      positions.push(position);
      bailedOut.push(itemAt(outcomes.block, position));
    }
    let given = outcomes.from;
    const { yields } = this;
    function* sureOnesBefore(position: number): Generator<RunEvent> {
      if (given < position) yield* withMessages({ ...outcomes, from: given, to: position }, yields);
      given = Math.max(given, position);
    }

    yield* sureOnesBefore(positions[0]);
    this.shell ??= await this.startShell(bailedOut[0]);
    let resolved = 0;
    for await (const event of this.shell.run([blockOf(bailedOut)])) {
      if (isPrinted(event)) {
        yield event;
        continue;
      }
      // After a stop, the items that were cut short have no outcome.
      if (indexAt(event.block, event.from) !== bailedOut[resolved].index) continue;
      const offset = resolved - event.from;
      for (let from = event.from; from < event.to; ) {
        let to = from + 1;
        while (to < event.to && positions[offset + to] === positions[offset + to - 1] + 1) to++;
        yield { ...event, from, to };
        resolved += to - from;
        given += to - from;
        yield* sureOnesBefore(positions[resolved] ?? outcomes.to);
        from = to;
      }
    }
  }
}

/** Puts what the items printed on stderr in its place among their output and their outcomes. */
function* withMessages({ messages = [], ...outcomes }: KernelOutcomes, yields: Yield): Generator<RunEvent> {
  const { block, values, to } = outcomes;
  let { from } = outcomes;
  for (const { position, offset, bytes } of messages) {
    if (position < from) continue;
    if (position >= to) break;
    if (from < position) yield { ...outcomes, from, to: position } satisfies Outcomes;
    from = position;
    const item = itemAt(block, position);
    if (yields === "output" && values && values.starts[position] < offset) {
      yield { stream: STDOUT, bytes: values.bytes.subarray(values.starts[position], offset), item };
      values.starts[position] = offset;
    }
    yield { stream: STDERR, bytes, item };
  }
  yield { ...outcomes, from };
}
