import type { ItemBlock } from "../../base/item-block.js";
import { BAILED_OUT, type Kernel, type KernelOutcomes } from "../../base/outcomes.js";
import type { ItemCode } from "./generate.js";
import { type BlockResults, ENOUGH_OUTPUT, itemLoop, type LoopOptions } from "./item-loop.js";
import { BAIL_OUT, bailOut, FULL, type Machine } from "./runtime/machine.js";

/** Feeds a block's items to generated code, and collects what becomes of them. */
export class NativeKernel implements Kernel {
  private results = resultsFor(0);

  constructor(
    private readonly machine: Machine,
    /** An item for whose number of parameters there is no code goes to the shell. */
    private readonly codeFor: (parameterCount: number) => ItemCode | undefined,
    private readonly options: LoopOptions,
  ) {}

  run(block: ItemBlock, from: number, count = block.items.count): KernelOutcomes {
    const { machine } = this;
    if (this.results.statuses.length < count) this.results = resultsFor(2 * count);
    const { statuses, starts, ends } = this.results;
    machine.begin(block);
    const { input } = machine;
    let to = from;
    do {
      try {
        starts[to] = machine.at;
        machine.load(to);
        const item = this.codeFor(this.options.usesCount ? machine.parameterCount : 1) ?? bailOut();
        const shape = Number(block.parameters !== undefined);
        item.loops[shape] ??= itemLoop(item, shape === 1, machine, this.options);
        if (machine.hasNewConstants) throw FULL;
        to = item.loops[shape](to, count, this.results, input.starts, input.ends, block.parameters?.firsts);
      } catch (signal) {
        if (signal !== BAIL_OUT && signal !== FULL) throw signal;
        to = machine.position;
        while (machine.messages.at(-1)?.position === to) machine.messages.pop();
        // Growing would lose the output so far, so it waits until this item is the first of a run.
        if (signal === FULL && to > from) break;
        if (signal === FULL && machine.grow()) continue;
        this.leaveToShell(to++);
      }
    } while (to < count && machine.at - machine.outputStart < ENOUGH_OUTPUT);
    const values = this.options.yields === "status" ? undefined : { bytes: machine.bytes, starts, ends, count: to };
    return { block, from, to, statuses, statusBits: machine.statusBits, values, messages: machine.messages };
  }

  /** The item gets an empty value, whatever it has printed. */
  private leaveToShell(position: number): void {
    const { machine, results, options } = this;
    results.statuses[position] = machine.statusBits = BAILED_OUT;
    results.ends[position] = machine.at = options.yields === "status" ? machine.outputStart : results.starts[position];
    if (options.yields === "value") machine.bytes[machine.at++] = options.terminator;
  }
}

function resultsFor(count: number): BlockResults {
  return { statuses: new Int16Array(count), starts: new Int32Array(count), ends: new Int32Array(count) };
}
