import { type ByteString, toText } from "../../base/bytes.js";
import { MULTIBYTE_CHARACTER } from "../../base/exact-text.js";

const CHARACTER = new RegExp(MULTIBYTE_CHARACTER.source, "y");

let hidden: RegExp | undefined;

/** What a reader cannot see or a line editor may drop. The selectors that style an emoji can be seen. */
function cannotBeSeen(character: string): boolean {
  // Made late, since looking up its properties would add half a millisecond to every start.
  hidden ??= /(?![\ufe0e\ufe0f])[\p{C}\p{Z}\p{Default_Ignorable_Code_Point}]/u;
  return hidden.test(character);
}

/** For each character met so far, by its bytes as one number. */
const isHidden = new Map<number, boolean>();

/** The length of the visible character that starts at a byte past ASCII, or 0 if none does. */
export function visibleLength(word: ByteString, offset: number): number {
  CHARACTER.lastIndex = offset;
  if (!CHARACTER.test(word)) return 0;
  const end = CHARACTER.lastIndex;
  let key = 0;
  for (let position = offset; position < end; position++) key = (key << 8) | word.charCodeAt(position);
  if (!isHidden.has(key)) isHidden.set(key, cannotBeSeen(toText(word.slice(offset, end))));
  return isHidden.get(key) ? 0 : end - offset;
}

/** Whether a word holds a control byte, an invisible character or a byte that is not UTF-8. */
export function hasHidden(word: ByteString): boolean {
  // V8 runs one anchored loop twice as fast as a search for the opposite class.
  if (/^[ -~]*$/.test(word)) return false;
  for (let offset = 0; offset < word.length; ) {
    const byte = word.charCodeAt(offset);
    const length = byte > 0x7f ? visibleLength(word, offset) : Number(byte >= 0x20 && byte < 0x7f);
    if (length === 0) return true;
    offset += length;
  }
  return false;
}

let edges: number[] | undefined;

/** The code points at which runs of visible characters start and end, in turn. The planes after the fourth have none. */
export function visibleRanges(): readonly number[] {
  if (edges) return edges;
  edges = [];
  for (let code = 0; code < 0x40000; code++) {
    const isVisible = code === 0x20 || !cannotBeSeen(String.fromCodePoint(code));
    if (isVisible === (edges.length % 2 === 0)) edges.push(code);
  }
  return edges;
}
