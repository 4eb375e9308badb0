import type { ByteString } from "../../../base/bytes.js";

const QUOTE = 0x22;
const PERCENT = 0x25;
const CARET = 0x5e;

const IS_SPECIAL = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number('"&()<>^|'.includes(String.fromCharCode(byte))),
);

/** Whether cmd, to which `\"` is a quote like any other, sees the quotes closed and every operator inside them. */
export function survivesParsing(text: ByteString): boolean {
  let isQuoted = false;
  for (let offset = 0; offset < text.length; offset++) {
    const byte = text.charCodeAt(offset);
    if (byte === QUOTE) isQuoted = !isQuoted;
    else if (!isQuoted && IS_SPECIAL[byte]) return false;
  }
  return !isQuoted;
}

/**
 * Text that one parse by cmd gives back. A prompt has no escape for a percent sign, but leaves an unknown variable
 * alone, so a caret goes at the start of each would-be name. One at its end would still let `%PATH:a=b%` expand.
 */
export function withCarets(text: ByteString, hidesVariables: boolean): ByteString {
  const output = Buffer.allocUnsafe(2 * text.length);
  let length = 0;
  let startsName = false;
  for (let offset = 0; offset < text.length; offset++) {
    const byte = text.charCodeAt(offset);
    if (startsName || IS_SPECIAL[byte]) output[length++] = CARET;
    output[length++] = byte;
    startsName = hidesVariables && byte === PERCENT;
  }
  return output.toString("latin1", 0, length);
}
