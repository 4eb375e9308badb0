import { ArithmeticError } from "../../arith/error.js";
import { formatNumber } from "../../arith/format.js";
import { isTrue, type Numeric } from "../../arith/number.js";
import { type ByteList, entryAt } from "../../base/byte-list.js";
import type { ItemBlock } from "../../base/item-block.js";
import type { Numbers, Outcomes } from "../../base/outcomes.js";
import { exactDouble } from "../native/double-operations.js";
import { generate, type ItemCode } from "../native/generate.js";
import { NativeKernel } from "../native/kernel.js";
import { FULL, Machine } from "../native/runtime/machine.js";
import { putText } from "../native/runtime/text.js";
import { evaluateItem, type RemainderListener } from "./evaluate-item.js";
import { fieldsOf, lowerProgram, type RunOptions, type RunState } from "./lower.js";
import type { Program } from "./program.js";

/** Messages that are printed soon die young, which is far cheaper for the garbage collector. */
const MAX_FAULTS = 1024;
/** Nothing here searches the window, so a wide one only spares calls. */
const WINDOW_BYTES = 128 * 1024;

/** Runs a program in a native kernel: as generated code where doubles are exact, and by the evaluator elsewhere. */
export class Runner {
  private readonly machine = new Machine(WINDOW_BYTES);
  private readonly kernel: NativeKernel;
  /** By the number of parameters. */
  private readonly variants: ItemCode[] = [];
  /** While it is set, generated code leaves a division with a remainder to the evaluator. */
  private onRemainder: RemainderListener | undefined;
  /** The position of the item that had one. The run ends after it, so that the next can have code that divides by itself. */
  private toldAt: number | undefined;
  private readonly longs = new Map<number, bigint>();
  // Each field is set here and again for a run, so that V8 does not compile it in as a constant.
  private readonly state: RunState = {
    evaluate: () => this.evaluate(),
    faults: new Map(),
    doubles: new Float64Array(0),
    shift: 0,
    ...fieldsOf(),
  };

  constructor(
    private readonly program: Program,
    private readonly options: RunOptions,
  ) {
    const { machine, state, variants } = this;
    const optionsNow = (): RunOptions => ({ ...options, refusesRemainders: this.onRemainder !== undefined });
    const codeFor = (count: number): ItemCode =>
      (variants[count] ??= generate(lowerProgram(program, count, optionsNow(), state), machine, state.evaluate));
    this.kernel = new NativeKernel(machine, codeFor, { ...options, usesCount: options.accumulator?.side === "right" });
  }

  watchRemainders(listener: RemainderListener): void {
    this.onRemainder = (dividend, divisor) => {
      if (this.toldAt === undefined) listener(dividend, divisor);
      this.toldAt = this.machine.position;
    };
  }

  /** The outcome of the operands for an item stands `shift` positions after the item's own. */
  run(block: ItemBlock, from: number, operands?: Outcomes, shift = 0): Outcomes {
    if (this.toldAt !== undefined) {
      this.onRemainder = this.toldAt = undefined;
      this.variants.length = 0;
    }
    const faults = new Map<number, string>();
    Object.assign(this.state, { faults, shift }, fieldsOf(operands));
    const numbers = this.options.yieldsNumbers ? [this.numbersFor(block)] : undefined;
    const { to, statuses, statusBits, values } = this.kernel.run(block, from, operands && operands.to - shift);
    return { block, from, to, statuses, statusBits, values, faults: faults.size > 0 ? faults : undefined, numbers };
  }

  private numbersFor({ items }: ItemBlock): Numbers {
    const { state, longs } = this;
    if (state.doubles.length < items.count) state.doubles = new Float64Array(2 * items.count);
    longs.clear();
    return { doubles: state.doubles, longAt: (position) => longs.get(position) as bigint };
  }

  /** The machine's item by the evaluator, which decides all that generated code leaves open. */
  private evaluate(): number {
    const { machine, options } = this;
    const { block, position } = machine;
    const { accumulator, yields } = options;
    const { faults, operands, shift } = this.state;
    if (faults.size >= (accumulator ? 1 : MAX_FAULTS) || position > (this.toldAt ?? position)) throw FULL;
    const operandStatus = operands?.statuses[position + shift] ?? 0;
    const operandFault = operands?.faults?.get(position + shift);
    if (operandFault !== undefined) return this.fail(operandFault, operandStatus);
    try {
      const operandText = operands && entryAt(operands.values as ByteList, position + shift);
      const value = evaluateItem(this.program, block, position, operandText, accumulator, this.onRemainder);
      // A command's own status counts only when it gave no number: `grep -c` prints 0 and fails.
      if (typeof value === "object") return this.fail(value.fault, operandStatus);
      if (options.yieldsNumbers) return this.keep(value);
      // Printing comes first, since a full output starts the item again.
      if (yields === "value") putText(machine, formatNumber(value, options));
      if (accumulator) accumulator.cell.value = value;
      return yields === "value" || accumulator || isTrue(value) ? 0 : 1;
    } catch (error) {
      if (!(error instanceof ArithmeticError)) throw error;
      return this.fail(error.message, 1);
    }
  }

  private keep(value: Numeric): number {
    const { position } = this.machine;
    this.state.doubles[position] = exactDouble(value);
    if (typeof value === "bigint") this.longs.set(position, value);
    return 0;
  }

  private fail(message: string, status: number): number {
    this.state.faults.set(this.machine.position, message);
    return status || 1;
  }
}
