import type { ByteList } from "../../base/byte-list.js";
import type { ItemBlock } from "../../base/item-block.js";
import { IN_DOUBT, type Kernel, type KernelOptions, type KernelOutcomes } from "../../base/outcomes.js";
import type { ItemFunction } from "./generate.js";
import { DOUBT, doubt, FULL, type Machine } from "./runtime/machine.js";
import { trimNewlines } from "./runtime/text.js";
import type { Sieve } from "./sieve.js";

const ENOUGH_OUTPUT = 1024 * 1024;

/** Feeds a block's items to generated code, and collects what becomes of them. */
export class NativeKernel implements Kernel {
  private readonly machine: Machine;
  private readonly itemFor: (parameterCount: number) => ItemFunction;
  private readonly yieldsStatus: boolean;
  private readonly yieldsValue: boolean;
  private readonly terminator: number;
  private readonly trimsNewlines: boolean;
  private statuses = new Int16Array(0);
  private statusBits = 0;
  private starts = new Int32Array(0);
  private ends = new Int32Array(0);

  constructor(
    machine: Machine,
    itemFor: (parameterCount: number) => ItemFunction,
    options: KernelOptions,
    trimsNewlines: boolean,
    private readonly sieve?: Sieve,
  ) {
    this.machine = machine;
    this.itemFor = itemFor;
    this.yieldsStatus = options.yields === "status";
    this.yieldsValue = options.yields === "value";
    this.terminator = options.terminator;
    this.trimsNewlines = trimsNewlines;
  }

  run(block: ItemBlock, from: number): KernelOutcomes {
    const { machine } = this;
    const { count } = block.items;
    if (this.statuses.length < count) this.makeRoom(count);
    machine.begin(block);
    this.statusBits = 0;
    let to = from;
    do {
      try {
        if (block.parameters) to = this.runWithParameters(block.parameters, to, count);
        else to = this.yieldsStatus ? this.testPlain(block.items, to) : this.runPlain(block.items, to);
      } catch (signal) {
        if (signal !== DOUBT && signal !== FULL) throw signal;
        to = machine.position;
        while (machine.messages.at(-1)?.position === to) machine.messages.pop();
        // Growing would lose the output so far, so it waits until this item is the first of a run.
        if (signal === FULL && to > from) break;
        if (signal === FULL && machine.grow()) continue;
        machine.at = this.starts[to];
        this.finish(to++, IN_DOUBT);
      }
    } while (to < count && machine.at - machine.outputStart < ENOUGH_OUTPUT);
    const { statuses, statusBits, starts, ends } = this;
    const values = this.yieldsStatus ? undefined : { bytes: machine.bytes, starts, ends, count: to };
    return { block, from, to, statuses, statusBits, values, messages: machine.messages };
  }

  /** Runs at least one item, and those after it that lie in the same window on the input. */
  private runPlain({ starts: itemStarts, ends: itemEnds, count }: ByteList, from: number): number {
    const { machine, starts } = this;
    const item = this.itemFor(1);
    const enough = machine.outputStart + ENOUGH_OUTPUT;
    machine.parameterCount = 1;
    machine.position = from;
    starts[from] = machine.at;
    const shift = machine.load(itemStarts[from], itemEnds[from]);
    const { top, windowLow, windowHigh } = machine;
    let position = from;
    for (; position < count && machine.at < enough; position++) {
      const start = itemStarts[position];
      const end = itemEnds[position];
      if (start < windowLow || end > windowHigh) break;
      machine.position = position;
      machine.top = top;
      starts[position] = machine.at;
      this.finish(position, item((start + shift) | 0, (end + shift) | 0));
    }
    return position;
  }

  /** `runPlain` for a predicate, whose work is often so little that keeping track of output would double it. */
  private testPlain(items: ByteList, from: number): number {
    const { starts, ends, count } = items;
    const { machine, statuses, sieve } = this;
    const item = this.itemFor(1);
    machine.parameterCount = 1;
    machine.position = from;
    const shift = machine.load(starts[from], ends[from]);
    const { top, windowLow, windowHigh, outputStart } = machine;
    let position = from;
    for (; position < count; position++) {
      const start = starts[position];
      const end = ends[position];
      if (start < windowLow || end > windowHigh) break;
      machine.position = position;
      machine.top = top;
      const status = item((start + shift) | 0, (end + shift) | 0);
      if (machine.at !== outputStart) doubt();
      statuses[position] = status;
      this.statusBits |= status;
      if (sieve && status === 1)
        position = refuseBetween(items, position + 1, end, sieve.clearUntil(machine), statuses) - 1;
    }
    return position;
  }

  /** Runs at least one item, and those after it that have as many parameters. */
  private runWithParameters({ list, firsts }: NonNullable<ItemBlock["parameters"]>, from: number, to: number): number {
    const { machine, starts } = this;
    const { starts: listStarts, ends: listEnds } = list;
    const enough = machine.outputStart + ENOUGH_OUTPUT;
    const count = firsts[from + 1] - firsts[from];
    machine.parameterCount = count;
    machine.position = from;
    starts[from] = machine.at;
    const item = this.itemFor(count);
    machine.checkConstants();
    let position = from;
    for (; position < to && machine.at < enough; position++) {
      const first = firsts[position];
      if (firsts[position + 1] - first !== count) break;
      machine.position = position;
      machine.firstParameter = first;
      starts[position] = machine.at;
      const start = count > 0 ? listStarts[first] : 0;
      const end = count > 0 ? listEnds[first] : 0;
      let low = start;
      let high = end;
      for (let entry = first + 1; entry < first + count; entry++) {
        if (listStarts[entry] < low) low = listStarts[entry];
        if (listEnds[entry] > high) high = listEnds[entry];
      }
      const shift = machine.load(low, high);
      this.finish(position, item((start + shift) | 0, (end + shift) | 0));
    }
    return position;
  }

  private finish(position: number, status: number): void {
    const { machine } = this;
    const given = this.yieldsStatus && machine.at !== machine.outputStart ? IN_DOUBT : status;
    this.statuses[position] = given;
    this.statusBits |= given;
    if (this.yieldsStatus) {
      machine.at = machine.outputStart;
      return;
    }
    if (this.trimsNewlines) trimNewlines(machine, this.starts[position]);
    this.ends[position] = machine.at;
    if (this.yieldsValue) machine.bytes[machine.at++] = this.terminator;
  }

  private makeRoom(count: number): void {
    const length = Math.max(count, 2 * this.statuses.length);
    this.statuses = new Int16Array(length);
    this.starts = new Int32Array(length);
    this.ends = new Int32Array(length);
  }
}

/** Says no to the items from `from` on while they lie between two positions in the input, and returns the first other. */
function refuseBetween(
  { starts, ends, count }: ByteList,
  from: number,
  low: number,
  high: number,
  statuses: Int16Array,
): number {
  let position = from;
  while (position < count && ends[position] < high && starts[position] >= low) statuses[position++] = 1;
  return position;
}
