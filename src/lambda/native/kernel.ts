import type { ItemBlock } from "../../base/item-block.js";
import { BAILED_OUT, type Kernel, type KernelOptions, type KernelOutcomes } from "../../base/outcomes.js";
import { type BlockResults, ENOUGH_OUTPUT, type ItemLoop } from "./item-loop.js";
import { BAIL_OUT, FULL, type Machine } from "./runtime/machine.js";

/** Feeds a block's items to generated code, and collects what becomes of them. */
export class NativeKernel implements Kernel {
  private results = resultsFor(0);

  constructor(
    private readonly machine: Machine,
    private readonly loopFor: (hasParameters: boolean, parameterCount: number) => ItemLoop,
    private readonly options: KernelOptions,
  ) {}

  run(block: ItemBlock, from: number, count = block.items.count): KernelOutcomes {
    const { machine } = this;
    if (this.results.statuses.length < count) this.results = resultsFor(2 * count);
    const { statuses, starts, ends } = this.results;
    machine.begin(block);
    let to = from;
    do {
      try {
        starts[to] = machine.at;
        machine.load(to);
        const loop = this.loopFor(block.parameters !== undefined, machine.parameterCount);
        machine.checkConstants();
        to = loop(to, count, this.results, machine.input.starts, machine.input.ends, block.parameters?.firsts);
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
