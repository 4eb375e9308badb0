/** Whole numbers from 0 up. A Set would need an object for each large one, and holds only 16 million. */
export class NumberSet {
  size = 0;
  /** Each holds a number plus one, so that 0 marks a free slot. */
  private slots = new Float64Array(1024);

  add(number: number): void {
    const slot = this.slotOf(number + 1);
    if (this.slots[slot] !== 0) return;
    this.slots[slot] = number + 1;
    if (++this.size * 2 < this.slots.length) return;
    const old = this.slots;
    this.slots = new Float64Array(2 * old.length);
    for (const value of old) if (value !== 0) this.slots[this.slotOf(value)] = value;
  }

  has(number: number): boolean {
    return this.slots[this.slotOf(number + 1)] !== 0;
  }

  private slotOf(value: number): number {
    const { slots } = this;
    let slot = Math.imul(value ^ (value / 2 ** 32), 0x9e3779b1) >>> (Math.clz32(slots.length) + 1);
    while (slots[slot] !== 0 && slots[slot] !== value) slot = (slot + 1) & (slots.length - 1);
    return slot;
  }
}
