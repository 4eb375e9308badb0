import { viewOf } from "../../base/bytes.js";

const ZERO = 0x30;
/** In place of a count of digits, it says that the count is in the next four bytes. */
const LONG_RUN = 255;

/**
 * Respells text as bytes in which runs of digits sort as numbers. A run becomes a "0", which keeps its place among
 * other characters, then the count of its digits, then those. Leading zeros are dropped, so `01` ties with `1`.
 */
export class NaturalKey {
  view = viewOf(Buffer.alloc(0));
  length = 0;

  set(bytes: Buffer, start: number, end: number): void {
    // At worst every other byte is a digit, and gains two more.
    const most = 2 * (end - start) + 1;
    if (this.view.byteLength < most) this.view = viewOf(Buffer.allocUnsafeSlow(2 * most));
    const { view } = this;
    let to = 0;
    for (let at = start; at < end; ) {
      if (!isDigit(bytes[at])) {
        view.setUint8(to++, bytes[at++]);
        continue;
      }
      while (at < end && bytes[at] === ZERO) at++;
      let runEnd = at;
      while (runEnd < end && isDigit(bytes[runEnd])) runEnd++;
      view.setUint8(to++, ZERO);
      view.setUint8(to++, Math.min(runEnd - at, LONG_RUN));
      if (runEnd - at >= LONG_RUN) {
        view.setUint32(to, runEnd - at);
        to += 4;
      }
      while (at < runEnd) view.setUint8(to++, bytes[at++]);
    }
    this.length = to;
  }
}

function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}
