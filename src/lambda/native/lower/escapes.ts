import type { ByteString } from "../../../base/bytes.js";

/** The letters that printf and tr both know after a backslash. */
export const ESCAPES: Record<string, ByteString> = {
  a: "\x07",
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  "\\": "\\",
};
