import { entryAt } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import type { Blocks } from "../../base/item-block.js";
import { blockOf, type Item, type ItemBlock, itemAt } from "../../base/item-block.js";
import type { Outcomes } from "../../base/outcomes.js";
import { ArithmeticEvaluator } from "../../run/arithmetic.js";
import { isPrinted } from "../../run/events.js";
import { NativeEvaluator } from "../../run/native.js";
import { resultsOf, sortOut, type VerbContext, type VerbEvent } from "../events.js";
import { KernelFolding } from "./native.js";

type Side = "left" | "right";

const ITEMS_AT_ONCE = 4096;
const ENOUGH_OUTPUT = 32 * 1024;

export const fold = (context: VerbContext): AsyncGenerator<VerbEvent> => reduce(context, "left", false);
export const scan = (context: VerbContext): AsyncGenerator<VerbEvent> => reduce(context, "left", true);
export const foldr = (context: VerbContext): AsyncGenerator<VerbEvent> =>
  reduce({ ...context, blocks: reversed(context.blocks) }, "right", false);

function reduce(context: VerbContext, side: Side, showsSteps: boolean): AsyncGenerator<VerbEvent> {
  const { evaluator } = context;
  return evaluator instanceof ArithmeticEvaluator
    ? reduceNumbers(context, evaluator, side, showsSteps)
    : reduceText(context, side, showsSteps);
}

async function* reduceText(
  { evaluator, blocks, initial }: VerbContext,
  side: Side,
  showsSteps: boolean,
): AsyncGenerator<VerbEvent> {
  const folding =
    evaluator instanceof NativeEvaluator ? new KernelFolding(evaluator.kernel, side === "left") : undefined;
  const state = folding ?? { accumulator: initial };
  state.accumulator = initial;
  for await (const block of blocks) {
    for (let position = 0; position < block.items.count; ) {
      if (folding) {
        const { to, steps, isStuck } = foldNatively(folding, block, position, showsSteps);
        if (steps.length > 0) yield resultsOf(steps);
        position = to;
        if (!isStuck) continue;
      }
      const step = stepOf(itemAt(block, position++), state.accumulator, side);
      for await (const event of sortOut(evaluator.run([step]), false)) {
        if (event.kind !== "successes") yield event.kind === "failure" ? { ...event, endsRun: true } : event;
        else if (event.values) state.accumulator = entryAt(event.values, 0);
        if (event.kind === "failure") return;
      }
      if (showsSteps) yield resultsOf([state.accumulator]);
    }
  }
  if (!showsSteps) yield resultsOf([state.accumulator]);
}

/** Goes on until the block ends, there is enough to print, or the kernel is stuck at an item. */
function foldNatively(
  folding: KernelFolding,
  block: ItemBlock,
  from: number,
  showsSteps: boolean,
): { to: number; steps: ByteString[]; isStuck: boolean } {
  const steps: ByteString[] = [];
  let to = from;
  for (let length = 0; to < block.items.count && length < ENOUGH_OUTPUT; to++) {
    if (!folding.step(block, to)) return { to, steps, isStuck: true };
    if (!showsSteps) continue;
    const { accumulator } = folding;
    steps.push(accumulator);
    length += accumulator.length + 1;
  }
  return { to, steps, isStuck: false };
}

async function* reduceNumbers(
  { blocks, initial }: VerbContext,
  { lambda, operands }: ArithmeticEvaluator,
  side: Side,
  showsSteps: boolean,
): AsyncGenerator<VerbEvent> {
  const folding = lambda.fold(initial, side);
  for await (const block of blocks) {
    for (let from = 0; from < block.items.count; ) {
      let outcomes: Outcomes | undefined;
      if (operands) {
        // The operands may depend on the accumulator, so they are computed a step at a time.
        const item = itemAt(block, from++);
        for await (const event of operands.run([stepOf(item, folding.current(true), side)])) {
          if (isPrinted(event)) yield { kind: "output", ...event };
          else outcomes = folding.run(blockOf([item]), 0, showsSteps, event);
        }
      } else {
        outcomes = folding.run(block, from, showsSteps);
        from = outcomes.to;
      }
      if (!outcomes || (!showsSteps && !outcomes.faults)) continue;
      for await (const event of sortOut([outcomes], false)) {
        if (event.kind !== "successes") yield event.kind === "failure" ? { ...event, endsRun: true } : event;
        else if (showsSteps && event.values)
          yield { kind: "results", list: event.values, from: event.from, to: event.to, isTerminated: true };
        if (event.kind === "failure") return;
      }
    }
  }
  if (!showsSteps) yield resultsOf([folding.current(false)]);
}

function stepOf(item: Item, accumulator: ByteString, side: Side): ItemBlock {
  return blockOf([
    { ...item, parameters: side === "left" ? [accumulator, ...item.parameters] : [...item.parameters, accumulator] },
  ]);
}

async function* reversed(blocks: Blocks): AsyncGenerator<ItemBlock> {
  const copies: ItemBlock[] = [];
  for await (const block of blocks) {
    for (let from = 0; from < block.items.count; from += ITEMS_AT_ONCE) {
      const length = Math.min(ITEMS_AT_ONCE, block.items.count - from);
      copies.push(blockOf(Array.from({ length }, (_, offset) => itemAt(block, from + length - 1 - offset))));
    }
  }
  yield* copies.reverse();
}
