import { KEPT_TO_SHOW, show } from "../../argv/visible.js";
import { packByteList } from "../../base/byte-list.js";
import type { ByteString } from "../../base/bytes.js";
import { GrowingBuffer } from "../../base/growing-buffer.js";
import type { Item } from "../../base/item-block.js";
import { KeySet } from "../../verbs/keys/set.js";

/** The first item that writes each file. It grows with the list, so it keeps bytes and no objects. */
export class Claims {
  private readonly places = new KeySet();
  /** By the number of the place: the item's index, and where its text ends. */
  private readonly indexes: number[] = [];
  private readonly textEnds: number[] = [];
  private readonly texts = new GrowingBuffer();

  /** For each place, the earlier item that has it, if one does. `itemOf` gives the item that wants it. */
  claim(places: readonly ByteString[], itemOf: (position: number) => Item): (string | undefined)[] {
    const numbers = this.places.numbersOf(packByteList(places), 0, places.length);
    let added = "";
    const owners = places.map((_, position) => {
      const { index, text } = itemOf(position);
      const number = numbers[position];
      if (number < this.indexes.length) return this.indexes[number] === index ? undefined : number;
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
