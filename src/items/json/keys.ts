import { toBuffer } from "../../base/bytes.js";
import { BACKSLASH, JsonParser, OPEN_OBJECT } from "./parser.js";
import { keyAt } from "./strings.js";

const UNDERSCORE = 0x5f;
/** A key such as "file-size" cannot be a parameter's name, so each byte that a name cannot have counts as `_`. */
const AS_IN_NAME = Uint8Array.from({ length: 256 }, (_, byte) =>
  /\w/.test(String.fromCharCode(byte)) ? byte : UNDERSCORE,
);

const DIFFERENT = 0;
const ALIKE = 1;
const SAME = 2;

/** Finds the value that one of the lambda's names picks. */
export class KeyFinder {
  /** Of the value that was last found. */
  start = 0;
  end = 0;
  private readonly name: Buffer;
  private readonly hidesDigit: boolean;
  /** Of the last object, and the place of the name's member in it. */
  private shape = 0;
  private place = -1;
  /** For each `_` of the name: what stands before it, and the finder for the rest. */
  private nested: { key: Buffer; finder: KeyFinder }[] | undefined;
  private readonly parser = new JsonParser();

  constructor(private readonly text: string) {
    this.name = toBuffer(text);
    this.hidesDigit = /^_\d/.test(text);
  }

  /** In an object that has just been parsed. Its own keys come first, and only then `user.login` for `user_login`. */
  find(object: JsonParser, bytes: Buffer): boolean {
    const { members } = object;
    if (object.shape === 0 || object.shape !== this.shape) this.place = this.placeIn(object, bytes);
    this.shape = object.shape;
    const { place } = this;
    if (place < 0) return this.findNested(object, bytes);
    this.start = members[place + 2];
    this.end = members[place + 3];
    return true;
  }

  /** No name can start with a digit, so `_2fa` stands for the key "2fa" too. */
  private placeIn(object: JsonParser, bytes: Buffer): number {
    const place = findMember(this.name, object, bytes);
    return place < 0 && this.hidesDigit ? findMember(this.name.subarray(1), object, bytes) : place;
  }

  private findNested(object: JsonParser, bytes: Buffer): boolean {
    this.nested ??= [...this.text.matchAll(/(?<=.)_(?=.)/g)].map(({ index }) => ({
      key: this.name.subarray(0, index),
      finder: new KeyFinder(this.text.slice(index + 1)),
    }));
    for (const { key, finder } of this.nested) {
      const place = findMember(key, object, bytes);
      if (place < 0 || bytes[object.members[place + 2]] !== OPEN_OBJECT) continue;
      this.parser.parse(bytes, object.members[place + 2]);
      if (!finder.find(this.parser, bytes)) continue;
      this.start = finder.start;
      this.end = finder.end;
      return true;
    }
    return false;
  }
}

/** The place in `members` of the last key that is this name, or else of the last that is spelled like it, or -1. */
function findMember(name: Buffer, { members, memberCount }: JsonParser, bytes: Buffer): number {
  let alike = -1;
  for (let place = 4 * memberCount - 4; place >= 0; place -= 4) {
    const likeness = compareKey(name, bytes, members[place], members[place + 1]);
    if (likeness === SAME) return place;
    if (likeness === ALIKE && alike < 0) alike = place;
  }
  return alike;
}

function compareKey(name: Buffer, bytes: Buffer, start: number, end: number, isDecoded = false): number {
  if (end - start < name.length) return DIFFERENT;
  let likeness = SAME;
  for (let offset = 0; offset < name.length; offset++) {
    const byte = bytes[start + offset];
    if (byte === name[offset]) continue;
    if (byte === BACKSLASH && !isDecoded) {
      const key = toBuffer(keyAt(bytes, start, end));
      return compareKey(name, key, 0, key.length, true);
    }
    if (AS_IN_NAME[byte] !== name[offset]) return DIFFERENT;
    likeness = ALIKE;
  }
  return end - start === name.length ? likeness : DIFFERENT;
}
