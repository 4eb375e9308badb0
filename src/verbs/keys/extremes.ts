import type { Numeric } from "../../arith/number.js";
import type { Numbers } from "../../base/outcomes.js";

export interface ExtremesSnapshot {
  readonly doubles: Float64Array;
  readonly longs: ReadonlyMap<number, bigint>;
}

/** The greatest number of each key, or the least, which is kept as the greatest of the negated ones. */
export class Extremes {
  private doubles = new Float64Array(0);
  /** Among the integers that a double cannot hold. */
  private readonly longs = new Map<number, bigint>();

  constructor(private readonly sign: 1 | -1) {}

  reserve(keys: number): void {
    const larger = new Float64Array(keys).fill(Number.NEGATIVE_INFINITY);
    larger.set(this.doubles);
    this.doubles = larger;
  }

  add(keys: Int32Array, { doubles: values, longAt }: Numbers, from: number, to: number): void {
    const { doubles, sign } = this;
    for (let position = from; position < to; position++) {
      const value = sign * values[position];
      if (value > doubles[keys[position]]) doubles[keys[position]] = value;
      else if (Number.isNaN(value)) this.addLong(keys[position], BigInt(sign) * longAt(position));
    }
  }

  snapshot(size: number): ExtremesSnapshot {
    return { doubles: this.doubles.slice(0, size), longs: new Map(this.longs) };
  }

  /** `keys` has our number for each of the snapshot's keys. */
  absorb({ doubles, longs }: ExtremesSnapshot, keys: Int32Array): void {
    for (let theirs = 0; theirs < keys.length; theirs++)
      this.doubles[keys[theirs]] = Math.max(this.doubles[keys[theirs]], doubles[theirs]);
    for (const [theirs, long] of longs) this.addLong(keys[theirs], long);
  }

  /** A safe integer comes as a number. */
  resultFor(key: number): Numeric {
    const long = this.longs.get(key);
    return long !== undefined && long >= this.doubles[key] ? BigInt(this.sign) * long : this.sign * this.doubles[key];
  }

  private addLong(key: number, long: bigint): void {
    if (long >= (this.longs.get(key) ?? long)) this.longs.set(key, long);
  }
}
