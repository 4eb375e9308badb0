import type { ByteList } from "../../base/byte-list.js";
import { grown } from "../../base/growing-buffer.js";

const FIRST_SLOTS = 1024;
const FIRST_PAGE_BYTES = 64 * 1024;
const PAGE_BYTES = 16 * 1024 * 1024;
/** Drawn afresh for each run, so that no list is made of keys that collide. */
const SEED = (Math.random() * 2 ** 32) | 0;

/** Keys in the order of first sight. A Set would need a string for each look, and holds only 16 million. */
export class KeySet {
  size = 0;
  /** Pairs of a hash and a key's number plus one, so that 0 marks a free slot. */
  private slots = new Int32Array(2 * FIRST_SLOTS);
  /** The keys' bytes lie in pages that never move, and are never copied. */
  private readonly pages: Buffer[] = [Buffer.allocUnsafeSlow(FIRST_PAGE_BYTES)];
  private used = 0;
  private pageOf: Int32Array = new Int32Array(0);
  private starts: Int32Array = new Int32Array(0);
  private ends: Int32Array = new Int32Array(0);

  /** The number of the key `bytes[start .. end)`, which is added if it is new. `view` is on the same bytes. */
  numberOf(bytes: Buffer, view: DataView, start: number, end: number): number {
    const hash = hashOf(view, start, end);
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

  /** The keys from this number on that lie in one page, as the entries `from .. count`. */
  listFrom(from: number, most: number): ByteList {
    let count = from;
    while (count < Math.min(this.size, from + most) && this.pageOf[count] === this.pageOf[from]) count++;
    return { bytes: this.pages[this.pageOf[from]], starts: this.starts, ends: this.ends, count };
  }

  private equals(key: number, bytes: Buffer, start: number, end: number): boolean {
    const shift = this.starts[key] - start;
    if (this.ends[key] !== end + shift) return false;
    const page = this.pages[this.pageOf[key]];
    for (let at = start; at < end; at++) if (bytes[at] !== page[at + shift]) return false;
    return true;
  }

  private store(bytes: Buffer, start: number, end: number): number {
    const { pages, size } = this;
    if (this.used + end - start > pages[pages.length - 1].length) {
      pages.push(Buffer.allocUnsafeSlow(Math.max(PAGE_BYTES, end - start)));
      this.used = 0;
    }
    if (size === this.starts.length)
      [this.pageOf, this.starts, this.ends] = [this.pageOf, this.starts, this.ends].map((old) => grown(old, size));
    const page = pages[pages.length - 1];
    let to = this.used;
    for (let at = start; at < end; at++) page[to++] = bytes[at];
    this.pageOf[size] = pages.length - 1;
    this.starts[size] = this.used;
    this.ends[size] = to;
    this.used = to;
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
