const CHUNK = 4096;

/** Whole numbers from 0 up. A Set would need an object for each large one, and holds only 16 million. */
export class NumberSet {
  isEmpty = true;
  /** Most runs never ask, so numbers wait in order of arrival until somebody does. */
  private readonly full: Float64Array[] = [];
  private last = new Float64Array(CHUNK);
  private lastLength = 0;
  /** Each holds a number plus one, so that 0 marks a free slot. */
  private slots = new Float64Array(1024);
  private used = 0;

  add(number: number): void {
    this.isEmpty = false;
    this.last[this.lastLength++] = number + 1;
    if (this.lastLength < CHUNK) return;
    this.full.push(this.last);
    this.last = new Float64Array(CHUNK);
    this.lastLength = 0;
  }

  has(number: number): boolean {
    for (let chunk = this.full.pop(); chunk; chunk = this.full.pop()) for (const value of chunk) this.insert(value);
    while (this.lastLength > 0) this.insert(this.last[--this.lastLength]);
    return this.slots[this.slotOf(number + 1)] !== 0;
  }

  private insert(value: number): void {
    const slot = this.slotOf(value);
    if (this.slots[slot] !== 0) return;
    this.slots[slot] = value;
    if (++this.used * 2 < this.slots.length) return;
    const old = this.slots;
    this.slots = new Float64Array(2 * old.length);
    for (const kept of old) if (kept !== 0) this.slots[this.slotOf(kept)] = kept;
  }

  private slotOf(value: number): number {
    const { slots } = this;
    let slot = Math.imul(value ^ (value / 2 ** 32), 0x9e3779b1) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] !== 0 && slots[slot] !== value) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
