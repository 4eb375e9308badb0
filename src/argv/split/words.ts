import type { ByteString } from "../../base/bytes.js";
import { splitError } from "./error.js";
import { readDollarQuotes, readPrintf } from "./escapes.js";

const [TAB, NEWLINE, SPACE, DOUBLE_QUOTE, DOLLAR, SINGLE_QUOTE, BACKSLASH, BACKTICK] = Buffer.from("\t\n \"$'\\`");

/** The words of a text, by the shell's quoting rules. Nothing is expanded or run, and operators are plain text. */
export function splitWords(text: ByteString): ByteString[] {
  if (text.includes("\0")) throw splitError(text, text.indexOf("\0"), "a NUL byte", "cannot be part of a word");
  return new Splitter(text).words();
}

class Splitter {
  private offset = 0;
  /** The word being built, which is never longer than its text. */
  private readonly word: Buffer;
  private length = 0;

  constructor(private readonly text: ByteString) {
    this.word = Buffer.allocUnsafe(text.length);
  }

  words(): ByteString[] {
    const { text } = this;
    const words: ByteString[] = [];
    while (this.offset < text.length) {
      const byte = text.charCodeAt(this.offset);
      if (isBlank(byte)) this.offset++;
      else if (byte === BACKSLASH && text.charCodeAt(this.offset + 1) === NEWLINE) this.offset += 2;
      else words.push(this.readPlainWord() ?? this.readWord());
    }
    return words;
  }

  /** Most words have no quoting, and need no copy. */
  private readPlainWord(): ByteString | undefined {
    const { text, offset: start } = this;
    let end = start;
    for (; end < text.length; end++) {
      const byte = text.charCodeAt(end);
      if (isBlank(byte)) break;
      if (byte === BACKSLASH || byte === SINGLE_QUOTE || byte === DOUBLE_QUOTE) return undefined;
    }
    this.offset = end;
    return text.slice(start, end);
  }

  private readWord(): ByteString {
    const { text } = this;
    this.length = 0;
    while (this.offset < text.length) {
      const byte = text.charCodeAt(this.offset);
      if (isBlank(byte)) break;
      if (byte === BACKSLASH) this.readEscape();
      else if (byte === SINGLE_QUOTE) this.readSingleQuotes();
      else if (byte === DOUBLE_QUOTE) this.readDoubleQuotes();
      else if (byte === DOLLAR) this.readDollar();
      else this.take(1);
    }
    return this.word.toString("latin1", 0, this.length);
  }

  private readEscape(): void {
    const { text } = this;
    if (this.offset + 1 === text.length) throw splitError(text, this.offset, "the backslash", "has nothing after it");
    if (text.charCodeAt(++this.offset) === NEWLINE) this.offset++;
    else this.take(1);
  }

  private readSingleQuotes(): void {
    const end = this.text.indexOf("'", this.offset + 1);
    if (end < 0) throw splitError(this.text, this.offset, "the single quote", "is never closed");
    this.take(end - ++this.offset);
    this.offset++;
  }

  private readDoubleQuotes(): void {
    const { text, offset: start } = this;
    const printed = text.charCodeAt(start + 1) === DOLLAR ? readPrintf(text, start) : undefined;
    if (printed) {
      this.append(printed);
      return;
    }
    for (this.offset++; this.offset < text.length; ) {
      const byte = text.charCodeAt(this.offset);
      if (byte === DOUBLE_QUOTE) {
        this.offset++;
        return;
      }
      if (byte === BACKSLASH && isSpecialInDoubleQuotes(text.charCodeAt(this.offset + 1))) this.readEscape();
      else this.take(1);
    }
    throw splitError(text, start, "the double quote", "is never closed");
  }

  private readDollar(): void {
    const next = this.text.charCodeAt(this.offset + 1);
    if (next === SINGLE_QUOTE) this.append(readDollarQuotes(this.text, this.offset));
    else if (next === DOUBLE_QUOTE) this.offset++;
    // The second dollar of $$ opens nothing.
    else this.take(next === DOLLAR ? 2 : 1);
  }

  private take(count: number): void {
    for (let left = count; left > 0; left--) this.word[this.length++] = this.text.charCodeAt(this.offset++);
  }

  private append({ bytes, end }: { bytes: ByteString; end: number }): void {
    this.length += this.word.write(bytes, this.length, "latin1");
    this.offset = end;
  }
}

function isBlank(byte: number): boolean {
  return byte === SPACE || byte === NEWLINE || byte === TAB;
}

function isSpecialInDoubleQuotes(byte: number): boolean {
  return byte === BACKSLASH || byte === DOUBLE_QUOTE || byte === DOLLAR || byte === BACKTICK || byte === NEWLINE;
}
