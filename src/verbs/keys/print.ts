import { formatNumber } from "../../arith/format.js";
import type { Numeric } from "../../arith/number.js";
import { viewOf } from "../../base/bytes.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import { NONE } from "../../lambda/native/runtime/machine.js";
import { LONGEST_NUMBER, prepareDigits, writeFloat } from "../../lambda/native/runtime/write-number.js";
import type { Results } from "../events.js";
import type { KeyTotals } from "./totals.js";

const TAB = 9;
const PIECE_ROWS = 4096;
const PIECE_BYTES = 256 * 1024;

/** A row for each key: its count, its aggregates and itself, with tabs between them. */
export function* printTotals(totals: KeyTotals): Generator<Results> {
  prepareDigits();
  const text = new Cells();
  const bounds = new Int32Array(PIECE_ROWS + 1);
  for (let key = 0; key < totals.size; ) {
    let count = 0;
    for (text.length = 0; key < totals.size && count < PIECE_ROWS && text.length < PIECE_BYTES; key++) {
      text.appendCell(totals.countOf(key));
      for (let column = 0; column < totals.width; column++) text.appendCell(totals.resultOf(key, column));
      totals.copyKey(key, text);
      bounds[++count] = text.length;
    }
    const list = { bytes: text.bytes, starts: bounds, ends: bounds.subarray(1), count };
    yield { kind: "results", list, from: 0, to: count, isTerminated: false };
  }
}

class Cells extends GrowingBuffer {
  private viewed = this.bytes;
  private view = viewOf(this.bytes);

  appendCell(value: Numeric): void {
    this.reserve(LONGEST_NUMBER);
    if (this.viewed !== this.bytes) [this.viewed, this.view] = [this.bytes, viewOf(this.bytes)];
    const end = typeof value === "number" ? writeFloat(this.view, this.length, value) : NONE;
    if (end !== NONE) this.length = end;
    else {
      const spelled = Buffer.from(formatNumber(value));
      this.append(spelled, 0, spelled.length);
    }
    this.appendByte(TAB);
  }
}
