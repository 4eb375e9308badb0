import type { Numeric } from "../../arith/number.js";
import { exactDouble } from "../native/double-operations.js";

/** A number that both the evaluator and generated code can read and write. */
export class NumberCell {
  /** NaN for an integer that a double cannot hold, which makes generated code bail out. */
  double = Number.NaN;
  isFloat = false;
  private long = 0n;

  constructor(value: Numeric) {
    this.value = value;
  }

  get value(): Numeric {
    if (this.isFloat) return this.double;
    return Number.isNaN(this.double) ? this.long : BigInt(this.double);
  }

  set value(value: Numeric) {
    this.isFloat = typeof value === "number";
    if (typeof value === "bigint") this.long = value;
    this.double = exactDouble(value);
  }
}
