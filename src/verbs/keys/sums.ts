import { magnitude, type Numeric, POWERS_OF_TEN, roughBitLength } from "../../arith/number.js";
import type { Numbers } from "../../base/outcomes.js";

/** Every double is a whole number of 2 ** -1074. */
const UNIT_BITS = 1074;
const UNIT_SHIFT = BigInt(UNIT_BITS);
const [HIGH, LOW, HAS_FLOAT, WORDS] = [0, 1, 2, 3];
/** Every float tells apart all decimals of this many digits. */
const SURE_DIGITS = 15;
/** Below this, the ten decimals that are printed show no noise. */
const FIRST_NOISY_FLOAT = 1e4;

export interface SumsSnapshot {
  readonly words: Float64Array;
  readonly rests: ReadonlyMap<number, bigint>;
}

/**
 * An exact sum for each key, so that the order of adding changes nothing. It is two doubles, of which the low one holds
 * what the high one has rounded away. What does not fit in those goes to a long integer, which few sums need.
 */
export class Sums {
  private words = new Float64Array(0);
  private readonly rests = new Map<number, bigint>();

  constructor(private readonly givesMean: boolean) {}

  reserve(keys: number): void {
    const larger = new Float64Array(WORDS * keys);
    larger.set(this.words);
    this.words = larger;
  }

  add(keys: Int32Array, { doubles, longAt }: Numbers, from: number, to: number): void {
    const { words } = this;
    for (let position = from; position < to; position++) {
      const value = doubles[position];
      const at = WORDS * keys[position];
      const isInteger = Math.floor(value) === value && Math.abs(value) <= Number.MAX_SAFE_INTEGER;
      if (!isInteger && !Number.isNaN(value)) words[at + HAS_FLOAT] = 1;
      if (addExactly(words, at, value)) continue;
      this.addToRest(keys[position], Number.isNaN(value) ? longAt(position) << UNIT_SHIFT : unitsOf(value));
    }
  }

  snapshot(size: number): SumsSnapshot {
    return { words: this.words.slice(0, WORDS * size), rests: new Map(this.rests) };
  }

  /** `keys` has our number for each of the snapshot's keys. */
  absorb({ words, rests }: SumsSnapshot, keys: Int32Array): void {
    for (let theirs = 0; theirs < keys.length; theirs++) {
      const at = WORDS * keys[theirs];
      this.words[at + HAS_FLOAT] ||= words[WORDS * theirs + HAS_FLOAT];
      for (let word = HIGH; word <= LOW; word++) {
        const value = words[WORDS * theirs + word];
        if (!addExactly(this.words, at, value)) this.addToRest(keys[theirs], unitsOf(value));
      }
    }
    for (const [theirs, rest] of rests) this.rests.set(keys[theirs], rest + (this.rests.get(keys[theirs]) ?? 0n));
  }

  /** A safe integer may come as a number. */
  resultFor(key: number, count: number): Numeric {
    const { words } = this;
    const at = WORDS * key;
    const divisor = this.givesMean ? count : 1;
    const hasFloat = words[at + HAS_FLOAT] !== 0;
    const rounded = words[at + HIGH] + words[at + LOW];
    if (!this.rests.has(key) && Math.abs(rounded) <= Number.MAX_SAFE_INTEGER)
      return hasFloat ? withoutNoise(rounded / divisor) : rounded / divisor;
    const units = unitsOf(words[at + HIGH]) + unitsOf(words[at + LOW]) + (this.rests.get(key) ?? 0n);
    const whole = units / (1n << UNIT_SHIFT);
    const float = nearestFloat(units) / divisor;
    if (!Number.isFinite(float) || (!hasFloat && whole % BigInt(divisor) === 0n)) return whole / BigInt(divisor);
    return hasFloat ? withoutNoise(float) : float;
  }

  /** The pair is emptied too, so that it has room for the values that follow. */
  private addToRest(key: number, units: bigint): void {
    const { words, rests } = this;
    const at = WORDS * key;
    rests.set(key, (rests.get(key) ?? 0n) + units + unitsOf(words[at + HIGH]) + unitsOf(words[at + LOW]));
    words[at + HIGH] = words[at + LOW] = 0;
  }
}

/** Knuth's two-sum, once for each word. Changes nothing, and returns false, if the pair cannot hold the result. */
function addExactly(words: Float64Array, at: number, value: number): boolean {
  const high = words[at + HIGH] + value;
  const lost = errorOfSum(words[at + HIGH], value, high);
  if (lost !== 0) {
    const low = words[at + LOW] + lost;
    // An overflow, and the NaN that stands for a long integer, end here as NaN.
    if (errorOfSum(words[at + LOW], lost, low) !== 0) return false;
    words[at + LOW] = low;
  }
  words[at + HIGH] = high;
  return true;
}

function errorOfSum(one: number, other: number, sum: number): number {
  const added = sum - one;
  return one - (sum - added) + (other - added);
}

const BITS = new DataView(new ArrayBuffer(8));

function unitsOf(value: number): bigint {
  BITS.setFloat64(0, Math.abs(value));
  const exponent = BITS.getUint16(0) >> 4;
  const fraction = BigInt.asUintN(52, BITS.getBigUint64(0));
  const units = exponent === 0 ? fraction : (fraction | (1n << 52n)) << BigInt(exponent - 1);
  return value < 0 ? -units : units;
}

function nearestFloat(units: bigint): number {
  const size = magnitude(units);
  const dropped = Math.max(0, roughBitLength(size) - 64);
  const top = size >> BigInt(dropped);
  // A last bit that stands for all those dropped makes the conversion round as the whole would.
  const float = Number(top << BigInt(dropped) === size ? top : top | 1n) * 2 ** (dropped - UNIT_BITS);
  return units < 0n ? -float : float;
}

/** A float is off from the decimal that it was read from, so a sum of prices can land one float beside the right one. */
function withoutNoise(value: number): number {
  const size = Math.abs(value);
  if (size < FIRST_NOISY_FLOAT || size >= POWERS_OF_TEN[SURE_DIGITS]) return value;
  let wholeDigits = 1;
  while (size >= POWERS_OF_TEN[wholeDigits]) wholeDigits++;
  const scale = POWERS_OF_TEN[SURE_DIGITS - wholeDigits];
  const short = Math.round(value * scale) / scale;
  return Math.abs(short - value) <= size * Number.EPSILON ? short : value;
}
