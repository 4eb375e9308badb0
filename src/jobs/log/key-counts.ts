import { getRandomValues } from "node:crypto";

/** 96 bits of a hash, then its count plus one, so that 0 marks a free slot. */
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

  add(key: string): void {
    if (this.used * SLOT_WORDS > this.words.length * MAX_LOAD) this.grow();
    const at = this.slotOf(key);
    if (this.words[at + COUNT] === 0) {
      this.words.set(this.hash, at);
      this.words[at + COUNT] = 1;
      this.used++;
    }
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

  private slotOf(key: string): number {
    const { hash } = this;
    for (let word = 0; word < COUNT; word++) hash[word] = hashOf(key, SEEDS[word]);
    return this.find(hash[0], hash[1], hash[2]);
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

/** Mixes all the bits after each character. For a short key, a call into node:crypto costs many times as much. */
function hashOf(key: string, seed: number): number {
  let hash = seed;
  for (let at = 0; at < key.length; at++) {
    hash = Math.imul(hash ^ key.charCodeAt(at), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
    hash = ((hash ^ (hash >>> 16)) + seed) | 0;
  }
  return hash;
}
