/**
 * Bytes held in a string, one byte in each character (latin1). Arguments, lambdas and shell text take this
 * form, so that string functions work on them and bytes that are not UTF-8 survive.
 */
export type ByteString = string;

export function isAscii(text: string): boolean {
  return text.length > 256 ? Buffer.byteLength(text) === text.length : !/[^\0-\x7f]/.test(text);
}

/** The UTF-8 bytes of ordinary text. */
export function fromText(text: string): ByteString {
  return isAscii(text) ? text : Buffer.from(text).toString("latin1");
}

/** Ordinary text. Bytes that are not UTF-8 become U+FFFD, so this is for people and never for items. */
export function toText(bytes: ByteString): string {
  return isAscii(bytes) ? bytes : toBuffer(bytes).toString();
}

export function toBuffer(bytes: ByteString): Buffer {
  return Buffer.from(bytes, "latin1");
}

/** Whether Node can carry these bytes in an ordinary string, as it must for a child's arguments and environment. */
export function isUtf8(bytes: ByteString): boolean {
  return fromText(toText(bytes)) === bytes;
}

export function viewOf(bytes: Buffer): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
