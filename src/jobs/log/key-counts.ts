import { getRandomValues } from "node:crypto";

/** 96 bits of a hash, then its count plus one, so that 0 means a free slot. */
const SLOT_WORDS = 4;
const COUNT = 3;
const FIRST_SLOTS = 1024;
const MAX_LOAD = 0.8;
/** Drawn afresh for each run, so that no list is made of items that collide. */
const SEEDS = getRandomValues(new Int32Array(COUNT));

/** How often each key occurs, by its hash. A Map would take several times the memory, and holds only 16 million keys. */
export class KeyCounts {
  /** The sum of the counts. */
  remaining = 0;
  private words = new Int32Array(FIRST_SLOTS * SLOT_WORDS);
  private used = 0;
  /** Of the key last looked for. */
  private readonly hash = new Int32Array(COUNT);

  get(key: string): number {
    return Math.max(0, this.words[this.slotOf(key) + COUNT] - 1);
  }

  set(key: string, count: number): void {
    const at = this.claim(key);
    this.remaining += count + 1 - this.words[at + COUNT];
    this.words[at + COUNT] = count + 1;
  }

  add(key: string): void {
    const at = this.claim(key);
    this.words[at + COUNT]++;
    this.remaining++;
  }

  /** Removes one occurrence, and says whether there was one. */
  take(key: string): boolean {
    const at = this.slotOf(key);
    if (this.words[at + COUNT] <= 1) return false;
    this.words[at + COUNT]--;
    this.remaining--;
    return true;
  }

  private claim(key: string): number {
    if (this.used * SLOT_WORDS > this.words.length * MAX_LOAD) this.grow();
    const at = this.slotOf(key);
    if (this.words[at + COUNT] === 0) {
      for (let word = 0; word < COUNT; word++) this.words[at + word] = this.hash[word];
      this.words[at + COUNT] = 1;
      this.used++;
    }
    return at;
  }

  private slotOf(key: string): number {
    const { hash } = this;
    let first = mix(key.length, SEEDS[0]);
    let second = SEEDS[1];
    let third = SEEDS[2];
    for (let at = 0; at < key.length; at += 2) {
      const pair = key.charCodeAt(at) | (at + 1 < key.length ? key.charCodeAt(at + 1) << 16 : 0);
      first = mix(first ^ pair, SEEDS[0]);
      second = mix(second ^ pair, SEEDS[1]);
      third = mix(third ^ pair, SEEDS[2]);
    }
    hash[0] = first;
    hash[1] = second;
    hash[2] = third;
    return this.find(first, second, third);
  }

  /** The slot that holds these words, or the free one that would. */
  private find(first: number, second: number, third: number): number {
    const { words } = this;
    const mask = words.length - 1;
    let at = (first * SLOT_WORDS) & mask;
    while (words[at + COUNT] !== 0 && (words[at] !== first || words[at + 1] !== second || words[at + 2] !== third))
      at = (at + SLOT_WORDS) & mask;
    return at;
  }

  private grow(): void {
    const old = this.words;
    this.words = new Int32Array(2 * old.length);
    for (let from = 0; from < old.length; from += SLOT_WORDS) {
      if (old[from + COUNT] === 0) continue;
      const at = this.find(old[from], old[from + 1], old[from + 2]);
      for (let word = 0; word < SLOT_WORDS; word++) this.words[at + word] = old[from + word];
    }
  }
}

/** For a short key, a call into node:crypto costs many times as much as this does for all its characters. */
function mix(word: number, seed: number): number {
  const product = Math.imul(word, 0x85ebca6b);
  const folded = Math.imul(product ^ (product >>> 15), 0xc2b2ae35);
  return ((folded ^ (folded >>> 16)) + seed) | 0;
}
