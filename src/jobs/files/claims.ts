import { KEPT_TO_SHOW, show } from "../../argv/visible.js";
import { packByteList } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { Item } from "../../base/item-block.js";
import { KeySet } from "../../verbs/keys/set.js";

/** The first item that writes each file. It grows with the list, so it keeps bytes and no objects. */
export class Claims {
  private readonly places = new KeySet();
  /** By the number of the place: the item's index, its hash, and where its text ends. */
  private readonly indexes: number[] = [];
  private readonly hashes: number[] = [];
  private readonly textEnds: number[] = [];
  private readonly texts = new GrowingBuffer();

  /** For each place, the earlier item that has it, unless that is the same item named again. `itemOf` gives the item that wants it. */
  claim(places: readonly ByteString[], itemOf: (position: number) => Item): (string | undefined)[] {
    const numbers = this.places.numbersOf(packByteList(places), 0, places.length);
    let added = "";
    const owners = places.map((_, position) => {
      const item = itemOf(position);
      const { index, text } = item;
      const number = numbers[position];
      const hash = hashOf(item);
      if (number < this.indexes.length) return this.hashes[number] === hash ? undefined : number;
      this.hashes.push(hash);
      added += text.slice(0, KEPT_TO_SHOW);
      this.indexes.push(index);
      this.textEnds.push(this.texts.length + added.length);
      return undefined;
    });
    this.texts.append(Buffer.from(added, "latin1"), 0, added.length);
    return owners.map((number) => (number === undefined ? undefined : this.describe(number)));
  }

  private describe(number: number): string {
    const text = this.texts.bytes.toString("latin1", this.textEnds[number - 1] ?? 0, this.textEnds[number]);
    return `item ${this.indexes[number]} (${show(text)})`;
  }
}

function hashOf({ text, parameters }: Item): number {
  let hash = 0;
  for (const part of [text, ...parameters])
    for (let at = 0; at <= part.length; at++) hash = Math.imul(hash ^ (part.charCodeAt(at) || 0), 0x01000193) + 1;
  return hash | 0;
}
