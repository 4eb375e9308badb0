import type { ByteList } from "../../base/byte-list.js";
import { type ByteString, viewOf } from "../../base/bytes.js";
import { type GrowingBuffer, grown } from "../../base/growing-buffer.js";

const FIRST_SLOTS = 1024;
/** So many keys' slots stay in the processor's cache by themselves. */
const CACHED_KEYS = 16 * 1024;
const FETCHED_AT_ONCE = 256;
const RECENT_BITS = 11;
const FEW_KEYS = 512;
const SHORT_KEY_BYTES = 8;
/** By a short key's length, what it has of its second word; four places on, of its first. */
const WORD_MASKS = Int32Array.of(0, 0, 0, 0, 0, 0xff, 0xffff, 0xffffff, -1, -1, -1, -1, -1);
const FIRST_PAGE_BYTES = 64 * 1024;
const PAGE_BYTES = 16 * 1024 * 1024;
/** Drawn afresh for each run, so that no list is made of keys that collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** The keys in their order, as one list for each page. */
export type KeysSnapshot = readonly { readonly bytes: Uint8Array; readonly bounds: Int32Array }[];

/** Keys in the order of first sight. A Set would need a string for each look, and holds only 16 million. */
export class KeySet {
  size = 0;
  /** Pairs of a hash and a key's number plus one, so that 0 marks a free slot. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  /** The keys' bytes lie in pages that never move, and are never copied. */
  private readonly pages: Buffer[] = [Buffer.allocUnsafeSlow(FIRST_PAGE_BYTES)];
  /** For each key, its page and its end there. It starts where the one before it ends, or with its page. */
  private pageOf = new Uint16Array(FIRST_SLOTS);
  private ends: Int32Array = new Int32Array(FIRST_SLOTS);
  private numbers = new Int32Array(0);
  /** Each entry has a short key's two words, its length plus one, and its number. */
  private readonly recent = new Int32Array(4 << RECENT_BITS);
  /** Only kept so that the loads are not optimized away. */
  fetched = 0;

  /** The number of each of the keys `from .. to`, by position. A key that is new gets the next. */
  numbersOf(keys: ByteList, from: number, to: number): Int32Array {
    if (this.numbers.length < to) this.numbers = new Int32Array(2 * to);
    return this.size <= FEW_KEYS ? this.numbersAmongFew(keys, from, to) : this.numbersAmongMany(keys, from, to);
  }

  keyAt(key: number): ByteString {
    return this.pages[this.pageOf[key]].toString("latin1", this.startOf(key), this.ends[key]);
  }

  copyKey(key: number, target: GrowingBuffer): void {
    target.append(this.pages[this.pageOf[key]], this.startOf(key), this.ends[key]);
  }

  snapshot(): KeysSnapshot {
    let next = 0;
    return this.pages.map((page, number) => {
      const first = next;
      while (next < this.size && this.pageOf[next] === number) next++;
      const bounds = new Int32Array(next - first + 1);
      bounds.set(this.ends.subarray(first, next), 1);
      return { bytes: new Uint8Array(page.subarray(0, bounds[next - first])), bounds };
    });
  }

  /** Our number for each of another set's keys. */
  absorb(snapshot: KeysSnapshot): Int32Array {
    const numbers = new Int32Array(snapshot.reduce((sum, { bounds }) => sum + bounds.length - 1, 0));
    let at = 0;
    for (const { bytes: page, bounds } of snapshot) {
      const count = bounds.length - 1;
      const bytes = Buffer.from(page.buffer, page.byteOffset, page.length);
      numbers.set(
        this.numbersOf({ bytes, starts: bounds, ends: bounds.subarray(1), count }, 0, count).subarray(0, count),
        at,
      );
      at += count;
    }
    return numbers;
  }

  private numbersAmongMany({ bytes, starts, ends }: ByteList, from: number, to: number): Int32Array {
    const { numbers } = this;
    const view = viewOf(bytes);
    for (let first = from; first < to; first += FETCHED_AT_ONCE) {
      const last = Math.min(to, first + FETCHED_AT_ONCE);
      for (let at = first; at < last; at++) numbers[at] = hashOf(view, starts[at], ends[at]);
      if (this.size > CACHED_KEYS) this.fetchSlots(first, last);
      for (let at = first; at < last; at++) numbers[at] = this.numberOf(numbers[at], bytes, starts[at], ends[at]);
    }
    return numbers;
  }

  /** A short key is two words. Remembering recent keys by those spares hashing and comparing their bytes. */
  private numbersAmongFew({ bytes, starts, ends }: ByteList, from: number, to: number): Int32Array {
    const { numbers, recent } = this;
    const view = viewOf(bytes);
    const lastShortStart = bytes.length - SHORT_KEY_BYTES;
    for (let at = from; at < to; at++) {
      const start = starts[at];
      const length = ends[at] - start;
      if (length > SHORT_KEY_BYTES || start > lastShortStart) {
        numbers[at] = this.numberOf(hashOf(view, start, ends[at]), bytes, start, ends[at]);
        continue;
      }
      const low = view.getInt32(start, true) & WORD_MASKS[length + 4];
      const high = view.getInt32(start + 4, true) & WORD_MASKS[length];
      const entry = (Math.imul(low ^ Math.imul(high, 31), 0x9e3779b1) >>> (32 - RECENT_BITS)) << 2;
      if (recent[entry] !== low || recent[entry + 1] !== high || recent[entry + 2] !== length + 1) {
        recent[entry] = low;
        recent[entry + 1] = high;
        recent[entry + 2] = length + 1;
        recent[entry + 3] = this.numberOf(hashOf(view, start, ends[at]), bytes, start, ends[at]);
      }
      numbers[at] = recent[entry + 3];
    }
    return numbers;
  }

  /** Loads that do not wait for one another bring many slots to the cache at once. */
  private fetchSlots(first: number, last: number): void {
    const { slots, numbers: hashes } = this;
    let bits = 0;
    for (let at = first; at < last; at++) bits |= slots[(hashes[at] << 1) & (slots.length - 2)];
    this.fetched = bits;
  }

  private numberOf(hash: number, bytes: Buffer, start: number, end: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let at = (hash << 1) & mask;
    for (; slots[at + 1] !== 0; at = (at + 2) & mask)
      if (slots[at] === hash && this.equals(slots[at + 1] - 1, bytes, start, end)) return slots[at + 1] - 1;
    slots[at] = hash;
    slots[at + 1] = this.store(bytes, start, end) + 1;
    // At most three quarters of the slots are taken.
    if (8 * this.size > 3 * slots.length) this.growSlots();
    return this.size - 1;
  }

  private startOf(key: number): number {
    return key > 0 && this.pageOf[key - 1] === this.pageOf[key] ? this.ends[key - 1] : 0;
  }

  private equals(key: number, bytes: Buffer, start: number, end: number): boolean {
    const shift = this.startOf(key) - start;
    if (this.ends[key] !== end + shift) return false;
    const page = this.pages[this.pageOf[key]];
    for (let at = start; at < end; at++) if (bytes[at] !== page[at + shift]) return false;
    return true;
  }

  private store(bytes: Buffer, start: number, end: number): number {
    const { pages, size } = this;
    let to = size > 0 ? this.ends[size - 1] : 0;
    if (to + end - start > pages[pages.length - 1].length) {
      pages.push(Buffer.allocUnsafeSlow(Math.max(PAGE_BYTES, end - start)));
      to = 0;
    }
    if (size === this.ends.length) {
      const pageOf = new Uint16Array(2 * size);
      pageOf.set(this.pageOf);
      this.pageOf = pageOf;
      this.ends = grown(this.ends, size);
    }
    const page = pages[pages.length - 1];
    for (let at = start; at < end; at++) page[to++] = bytes[at];
    this.pageOf[size] = pages.length - 1;
    this.ends[size] = to;
    return this.size++;
  }

  private growSlots(): void {
    const old = this.slots;
    const slots = new Int32Array(2 * old.length);
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let at = (old[from] << 1) & mask;
      while (slots[at + 1] !== 0) at = (at + 2) & mask;
      slots[at] = old[from];
      slots[at + 1] = old[from + 1];
    }
    this.slots = slots;
  }
}

function hashOf(view: DataView, start: number, end: number): number {
  let hash = SEED ^ (end - start);
  let at = start;
  for (; at + 4 <= end; at += 4) hash = mix(hash, view.getInt32(at, true));
  let rest = 0;
  for (; at < end; at++) rest = (rest << 8) | view.getUint8(at);
  return mix(mix(hash, rest), SEED);
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x85ebca6b);
  const folded = Math.imul(product ^ (product >>> 15), 0xc2b2ae35);
  return folded ^ (folded >>> 16);
}
