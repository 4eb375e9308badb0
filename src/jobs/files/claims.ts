import { KEPT_TO_SHOW, show } from "../../argv/visible.js";
import { packByteList } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { Item } from "../../base/item-block.js";
import { KeySet } from "../../verbs/keys/set.js";
import { fnvStep } from "./fnv.js";

/** The first item that writes each file. It grows with the list, so it keeps bytes and no objects. */
export class Claims {
  private readonly places = new KeySet();
  /** By the number of the place: the item's index, its hash, and where its text ends. */
  private readonly indexes: number[] = [];
  private readonly hashes: number[] = [];
  private readonly textEnds: number[] = [];
  private readonly texts = new GrowingBuffer();

  /** By position, the earlier items that have any of the places, unless that is the same item named again. `itemOf` gives the item that wants one. */
  claim(places: readonly ByteString[], itemOf: (position: number) => Item): [position: number, owner: string][] {
    const numbers = this.places.numbersOf(packByteList(places), 0, places.length);
    const taken: number[] = [];
    let added = "";
    for (let position = 0; position < places.length; position++) {
      const item = itemOf(position);
      const hash = hashOf(item);
      if (numbers[position] < this.indexes.length) {
        if (this.hashes[numbers[position]] !== hash) taken.push(position);
        continue;
      }
      this.hashes.push(hash);
      added += item.text.slice(0, KEPT_TO_SHOW);
      this.indexes.push(item.index);
      this.textEnds.push(this.texts.length + added.length);
    }
    this.texts.append(Buffer.from(added, "latin1"), 0, added.length);
    return taken.map((position) => [position, this.describe(numbers[position])]);
  }

  private describe(number: number): string {
    const text = this.texts.bytes.toString("latin1", this.textEnds[number - 1] ?? 0, this.textEnds[number]);
    return `item ${this.indexes[number]} (${show(text)})`;
  }
}

function hashOf({ text, parameters }: Item): number {
  return parameters.reduce(withText, withText(0, text));
}

function withText(start: number, text: ByteString): number {
  let hash = fnvStep(start, text.length);
  for (let at = 0; at < text.length; at++) hash = fnvStep(hash, text.charCodeAt(at));
  return hash;
}
