const COMBINING = /[\p{Mn}\p{Me}]/u;
const WIDE =
  /[\p{Emoji_Presentation}\u1100-\u115f\u2329\u232a\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff00-\uff60\uffe0-\uffe6\u{16fe0}-\u{1b2ff}\u{1f200}-\u{1f2ff}\u{20000}-\u{3fffd}]/u;
/** Some terminals widen the character before it. */
const AS_EMOJI = "\ufe0f";

/** The columns that text without control characters takes on a terminal. */
export function widthOf(text: string): number {
  let width = 0;
  for (const character of text) {
    if (character === AS_EMOJI || !COMBINING.test(character)) width += WIDE.test(character) ? 2 : 1;
  }
  return width;
}

/** The longest start of the text that fits. */
export function cutToWidth(text: string, width: number): string {
  let length = 0;
  let room = width;
  for (const character of text) {
    room -= widthOf(character);
    if (room < 0) break;
    length += character.length;
  }
  return text.slice(0, length);
}
