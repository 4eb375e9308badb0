import { HEAD_BYTES, type Records } from "./records.js";

/** A group is sorted by this many bytes of its keys at a time. An eighth says how many there were, or that more follow. */
const STEP = 7;
const GOES_ON = STEP + 1;
const SMALL_GROUP = 48;

/** What one record costs in memory while it is sorted, besides its own bytes. */
export const BYTES_TO_SORT = 24;

/** Puts the offsets of records in the order of their keys, and keeps that of equal ones. */
export function sortByKey(records: Records, order: Int32Array, reverses: boolean): void {
  const sorter = new Sorter(order);
  const flip = reverses ? -1 : 0;
  // Triples of a group's bounds and the number of bytes that its keys share.
  const groups = [0, order.length, 0];
  while (groups.length > 0) {
    const depth = groups.pop() as number;
    const to = groups.pop() as number;
    const from = groups.pop() as number;
    sorter.load(records.view, from, to, depth, flip);
    if (to - from <= SMALL_GROUP) sorter.insert(from, to);
    else sorter.distribute(from, to);
    sorter.findTies(from, to, depth + STEP, flip, groups);
  }
}

/** Sorts offsets by two words each, which lie beside them, so that a key is fetched only once for seven bytes. */
class Sorter {
  private readonly high: Uint32Array;
  private readonly low: Uint32Array;
  private readonly spare: [order: Int32Array, high: Uint32Array, low: Uint32Array];
  private readonly places = new Int32Array(256);

  constructor(private readonly order: Int32Array) {
    const words = (): Uint32Array => new Uint32Array(order.length);
    this.high = words();
    this.low = words();
    this.spare = [new Int32Array(order.length), words(), words()];
  }

  load(view: DataView, from: number, to: number, depth: number, flip: number): void {
    const { order, high, low } = this;
    for (let place = from; place < to; place++) {
      const at = order[place] + HEAD_BYTES + depth;
      const left = Math.min(view.getInt32(order[place], true) - depth, GOES_ON);
      // What lies past the key's end counts as zeros.
      const first = left >= 4 ? view.getInt32(at) : view.getInt32(at) & ~(-1 >>> (8 * left));
      const second = left <= 4 ? 0 : view.getInt32(at + 4) & ~(-1 >>> (8 * Math.min(left - 4, 3)));
      high[place] = first ^ flip;
      low[place] = (second | left) ^ flip;
    }
  }

  insert(from: number, to: number): void {
    const { order, high, low } = this;
    for (let next = from + 1; next < to; next++) {
      const offset = order[next];
      const first = high[next];
      const second = low[next];
      let place = next;
      for (
        ;
        place > from && (high[place - 1] > first || (high[place - 1] === first && low[place - 1] > second));
        place--
      ) {
        order[place] = order[place - 1];
        high[place] = high[place - 1];
        low[place] = low[place - 1];
      }
      order[place] = offset;
      high[place] = first;
      low[place] = second;
    }
  }

  /** One stable pass for each byte in which the group differs, from the last. */
  distribute(from: number, to: number): void {
    let source: Sorter["spare"] = [this.order, this.high, this.low];
    let target = this.spare;
    for (const word of [2, 1] as const) {
      const differing = differingBits(source[word], from, to);
      for (let shift = 0; shift < 32; shift += 8) {
        if (((differing >>> shift) & 255) === 0) continue;
        this.pass(source[word], shift, from, to, source, target);
        [source, target] = [target, source];
      }
    }
    if (source === this.spare)
      for (const [place, array] of source.entries()) target[place].set(array.subarray(from, to), from);
  }

  findTies(from: number, to: number, depth: number, flip: number, groups: number[]): void {
    const { high, low } = this;
    for (let start = from, end = from + 1; start < to; start = end++) {
      while (end < to && high[end] === high[start] && low[end] === low[start]) end++;
      if (end - start > 1 && ((low[start] ^ flip) & 255) === GOES_ON) groups.push(start, end, depth);
    }
  }

  private pass(
    words: Uint32Array,
    shift: number,
    from: number,
    to: number,
    source: Sorter["spare"],
    target: Sorter["spare"],
  ): void {
    const places = this.places.fill(0);
    for (let place = from; place < to; place++) places[(words[place] >>> shift) & 255]++;
    for (let byte = 0, next = from; byte < 256; byte++) {
      const count = places[byte];
      places[byte] = next;
      next += count;
    }
    const [order, high, low] = source;
    const [newOrder, newHigh, newLow] = target;
    for (let place = from; place < to; place++) {
      const newPlace = places[(words[place] >>> shift) & 255]++;
      newOrder[newPlace] = order[place];
      newHigh[newPlace] = high[place];
      newLow[newPlace] = low[place];
    }
  }
}

function differingBits(words: Uint32Array, from: number, to: number): number {
  let bits = 0;
  for (let place = from + 1; place < to; place++) bits |= words[place] ^ words[from];
  return bits;
}
