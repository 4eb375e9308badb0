import { viewOf } from "../../base/bytes.js";
import { JsonParser, OPEN_OBJECT } from "./parser.js";

const MAX_LINE_BYTES = 4096;
const WORD_BYTES = 4;
/** Where shapes vary, learning each would cost more than it saves. */
const LINES_BETWEEN_LESSONS = 64;

/**
 * The text between the values of an object on one line: its keys and punctuation. Most lines of a log repeat that
 * exactly. Such a line is valid if its values are, so the rest need only be compared, a word at a time.
 */
export class Shape {
  private readonly text = Buffer.alloc(MAX_LINE_BYTES + WORD_BYTES);
  private readonly textView = viewOf(this.text);
  private length = 0;
  /** As in the parser, for `text`. */
  private members: Int32Array = new Int32Array(0);
  private number = 0;
  private untilLesson = 0;
  private readonly values = new JsonParser();

  /** Takes the shape of a valid line that has just been parsed. */
  learn(parsed: JsonParser, bytes: Buffer, start: number, end: number): void {
    if (this.untilLesson-- > 0 || bytes[start] !== OPEN_OBJECT || end - start > MAX_LINE_BYTES) return;
    this.untilLesson = LINES_BETWEEN_LESSONS;
    this.length = bytes.copy(this.text, 0, start, end);
    this.members = parsed.members.slice(0, 4 * parsed.memberCount).map((position) => position - start);
    this.number++;
  }

  /** If the line has this shape, leaves `parser` as if it had parsed it. A NUL must stand at `end`. */
  matches(parser: JsonParser, bytes: Buffer, view: DataView, start: number, end: number): boolean {
    const { members, values } = this;
    const found = parser.members;
    if (this.number === 0 || end + WORD_BYTES > bytes.length) return false;
    let at = start;
    let own = 0;
    for (let place = 0; place < members.length; place += 4) {
      const shift = at - own;
      at = members[place + 2] + shift;
      if (at > end || !this.equals(own, members[place + 2], view, shift)) return false;
      found[place] = members[place] + shift;
      found[place + 1] = members[place + 1] + shift;
      found[place + 2] = at;
      at = values.skipValue(bytes, at);
      if (at < 0) return false;
      found[place + 3] = at;
      own = members[place + 3];
    }
    if (end - at !== this.length - own || !this.equals(own, this.length, view, at - own)) return false;
    parser.memberCount = members.length >> 2;
    parser.shape = this.number;
    return true;
  }

  private equals(from: number, to: number, view: DataView, shift: number): boolean {
    const { textView } = this;
    let at = from;
    for (; at + WORD_BYTES < to; at += WORD_BYTES)
      if (textView.getInt32(at, true) !== view.getInt32(at + shift, true)) return false;
    return (textView.getInt32(at, true) ^ view.getInt32(at + shift, true)) << (8 * (at + WORD_BYTES - to)) === 0;
  }
}
