import { isAscii } from "node:buffer";
import { type ByteList, packByteList } from "../../../base/byte-list.js";
import { type ByteString, viewOf } from "../../../base/bytes.js";
import type { ItemBlock } from "../../../base/item-block.js";
import type { Message } from "../../../base/outcomes.js";

/** Thrown to give an item up to the shell. Like FULL it is no Error, which would cost a stack trace. */
export const BAIL_OUT = Symbol("bail out");
/** Thrown when memory runs out. An item has no effects, so it starts again with more. */
export const FULL = Symbol("full");

/** The position of what was not found. */
export const NONE = -1;

export function bailOut(): never {
  throw BAIL_OUT;
}

const FIRST_AREA_BYTES = 2 * 1024 * 1024;
/** Two such areas keep every position a 32-bit integer. */
const MAX_AREA_BYTES = 512 * 1024 * 1024;
export const WINDOW_BYTES = 64 * 1024;
/** Room around each area for a terminator, and for reads and writes of whole words that overshoot a range. */
const SLACK = 32;
/** Up to this length, a loop beats the call into Node's own copy. */
const SHORT_COPY = 128;
const NO_ITEMS = packByteList([]);

/**
 * One buffer that holds all the bytes that an item touches, so that any value is two integers:
 *
 *     constants | output | a window on the input, then the item's intermediate values
 */
export class Machine {
  // These have no first value, because V8 takes a field for a constant until it is set a second time.
  declare bytes: Buffer;
  declare view: DataView;
  /** Where the next byte of output goes. */
  at = 0;
  /** The end of the range whose start a helper has just returned. */
  end = 0;
  /** The number that a helper has just returned, or is about to be given, is a float. */
  isFloat = false;
  outputStart = 0;
  outputLimit = 0;
  /** Where the next intermediate value goes. */
  top = 0;
  topLimit = 0;

  block: ItemBlock = { items: NO_ITEMS, firstIndex: 1 };
  /** The item's position in the block. */
  position = 0;
  /** The list that holds the item's parameters. */
  input: ByteList = NO_ITEMS;
  parameterCount = 0;
  /** Added to a position in the input, it gives the position here. */
  shift = 0;

  /** Code has been generated since the memory was laid out. */
  hasNewConstants = true;
  /** Every bit that is set in a status of this run. */
  statusBits = 0;
  /** What the items of this run have printed on stderr. */
  messages: Message[] = [];

  /** The part of the input that is in memory. */
  windowLow = -1;
  windowHigh = -1;
  /** How many windows there have been. */
  windowCount = 0;

  private checkedWindow = -1;
  private isWindowAscii = false;
  private areaBytes = FIRST_AREA_BYTES;
  private constants: ByteString = "\0".repeat(SLACK);

  constructor(private readonly windowBytes = WINDOW_BYTES) {}

  addConstant(text: ByteString): number {
    if (!this.constants.includes(text, SLACK)) {
      this.constants += text;
      this.hasNewConstants = true;
    }
    return this.constants.indexOf(text, SLACK);
  }

  begin(block: ItemBlock): void {
    if (this.hasNewConstants) this.layOut();
    this.block = block;
    this.statusBits = 0;
    if (this.messages.length > 0) this.messages = [];
    this.input = block.parameters ? block.parameters.list : block.items;
    this.at = this.outputStart;
    this.windowHigh = -1;
  }

  /** Answers FULL with fresh memory, or with false at the limit. */
  grow(): boolean {
    if (!this.hasNewConstants) {
      if (this.areaBytes >= MAX_AREA_BYTES) return false;
      this.areaBytes *= 4;
    }
    this.layOut();
    return true;
  }

  /** Brings the parameters of the item at `position` into the window. */
  load(position: number): void {
    const { starts, ends } = this.input;
    const firsts = this.block.parameters?.firsts;
    const first = firsts ? firsts[position] : position;
    this.position = position;
    this.parameterCount = firsts ? firsts[position + 1] - first : 1;
    let low = this.parameterCount > 0 ? starts[first] : 0;
    let high = low;
    for (let entry = first; entry < first + this.parameterCount; entry++) {
      low = Math.min(low, starts[entry]);
      high = Math.max(high, ends[entry]);
    }
    if (low < this.windowLow || high > this.windowHigh) this.moveWindow(low, high);
    this.top = this.windowHigh + this.shift;
  }

  /** A range lies in the window, and one look at all of that has found only ASCII. */
  isKnownAscii(start: number, end: number): boolean {
    if (this.checkedWindow !== this.windowCount) this.checkWindow();
    return this.isWindowAscii && start > this.outputLimit && end <= this.windowHigh + this.shift;
  }

  /** Copies a range, and up to fifteen bytes more. */
  copy(start: number, end: number, target: number): void {
    if (end - start > SHORT_COPY) {
      this.bytes.copyWithin(target, start, end);
      return;
    }
    const { view } = this;
    for (let from = start, to = target; from < end; from = (from + 16) | 0, to = (to + 16) | 0) {
      // A double is the widest unit that V8 moves cheaply, and it keeps its bits unless they spell NaN.
      const low = view.getFloat64(from, true);
      const high = view.getFloat64((from + 8) | 0, true);
      if (Number.isNaN(low) || Number.isNaN(high)) this.bytes.copyWithin(to, from, from + 16);
      else {
        view.setFloat64(to, low, true);
        view.setFloat64((to + 8) | 0, high, true);
      }
    }
  }

  private checkWindow(): void {
    this.checkedWindow = this.windowCount;
    this.isWindowAscii = isAscii(this.bytes.subarray(this.windowLow + this.shift, this.windowHigh + this.shift));
  }

  private moveWindow(low: number, itemHigh: number): void {
    const { bytes: source, ends, count } = this.input;
    const high = Math.max(itemHigh, Math.min(low + this.windowBytes, count > 0 ? ends[count - 1] : 0));
    if (high - low > this.areaBytes) throw FULL;
    this.shift = this.outputLimit + SLACK - low;
    source.copy(this.bytes, low + this.shift, low, high);
    this.windowLow = low;
    this.windowHigh = high;
    this.windowCount++;
  }

  private layOut(): void {
    this.outputStart = this.constants.length + SLACK;
    this.outputLimit = this.outputStart + this.areaBytes;
    this.topLimit = this.outputLimit + SLACK + this.areaBytes;
    // Pages that are never touched take no memory.
    this.bytes = Buffer.allocUnsafeSlow(this.topLimit + SLACK);
    this.bytes.write(this.constants, "latin1");
    this.view = viewOf(this.bytes);
    this.hasNewConstants = false;
    this.at = this.outputStart;
    this.windowHigh = -1;
  }
}
