import { BACKSLASH, OPEN_OBJECT, QUOTE, TO_CLOSING } from "./parser.js";

/** Looks for the end of a long value that starts its bytes, a chunk at a time and checking nothing, so that it is parsed only once more. */
export class Skimmer {
  private at = 0;
  private depth = 0;
  private isInString = false;

  findsEnd(bytes: Buffer, end: number): boolean {
    let { at, depth, isInString } = this;
    for (; at < end; at++) {
      const byte = bytes[at];
      if (isInString) {
        if (byte === BACKSLASH) at++;
        isInString = byte !== QUOTE;
      } else if (byte === QUOTE) isInString = true;
      // Square brackets differ from braces by one bit.
      else if ((byte | 0x20) === OPEN_OBJECT) depth++;
      else if ((byte | 0x20) === OPEN_OBJECT + TO_CLOSING) depth--;
      if (depth <= 0 && !isInString && !IN_NUMBER.includes(byte)) return true;
    }
    Object.assign(this, { at, depth, isInString });
    return false;
  }
}

const IN_NUMBER = Buffer.from("0123456789+-.eE");
