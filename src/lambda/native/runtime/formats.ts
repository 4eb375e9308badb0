import { bailOut, type Machine } from "./machine.js";
import { putByte, putText } from "./text.js";

const BACKSLASH = 0x5c;
const QUOTE = 0x27;
/** Any binary format that a shell uses keeps this many decimal digits. */
const SURE_DIGITS = 15;
const ESCAPED = new Map(
  [..."abfnrtv\\"].map((letter, at) => [letter.charCodeAt(0), "\x07\b\f\n\r\t\v\\".charCodeAt(at)]),
);

/** What follows a backslash in printf and tr: a letter, or else octal digits. */
export function escapedByte(spelling: string): number {
  return ESCAPED.get(spelling.charCodeAt(0)) ?? Number.parseInt(spelling, 8);
}

/** `%.Nf`. `bits` is the precision of the shell's floating point, or 0 if that is not known. */
export function putFixed(m: Machine, start: number, end: number, places: number, bits: number): void {
  const [, sign, whole, fraction = ""] =
    /^(-?)(0|[1-9]\d*)(?:\.(\d+))?$/.exec(m.bytes.toString("latin1", start, end)) ?? bailOut();
  if (whole.length + Math.max(fraction.length, places) > SURE_DIGITS) bailOut();
  let units = Number(whole + fraction.slice(0, places).padEnd(places, "0"));
  const dropped = fraction.slice(places);
  if (/^50*$/.test(dropped)) {
    const error = roundingError(BigInt(whole + fraction), 10n ** BigInt(fraction.length), bits || bailOut());
    units += error === 0 ? units % 2 : Number(error > 0);
  } else if (dropped > "5") units++;
  // Shells differ on the sign of zero.
  if (sign && units === 0) bailOut();
  const digits = `${units}`.padStart(places + 1, "0");
  putText(m, sign + (places > 0 ? `${digits.slice(0, -places)}.${digits.slice(-places)}` : digits));
}

/** printf's number for `'a`. Beyond ASCII it depends on the shell and the locale. */
export function codeAfterQuote({ bytes }: Machine, start: number, end: number): number {
  return end - start > 1 && bytes[start + 1] < 0x80 ? bytes[start + 1] : bailOut();
}

/** bash's `${x@Q}`, where that gives single quotes. An empty value may be an unset one, which gives nothing. */
export function putQuoted(m: Machine, start: number, end: number): void {
  const { bytes } = m;
  if (start === end || (end - start === 1 && bytes[start] === QUOTE)) bailOut();
  putByte(m, QUOTE);
  for (let at = start; at < end; at++) {
    if (bytes[at] < 0x20 || bytes[at] > 0x7e) bailOut();
    putByte(m, bytes[at]);
    if (bytes[at] === QUOTE) for (const byte of [BACKSLASH, QUOTE, QUOTE]) putByte(m, byte);
  }
  putByte(m, QUOTE);
}

/** `echo -e` on the output from `since` on, for the escapes that every shell has. */
export function resolveEscapes(m: Machine, since: number): void {
  const { bytes, at: end } = m;
  let to = since;
  for (let at = since; at < end; at++) {
    if (bytes[at] !== BACKSLASH) bytes[to++] = bytes[at];
    else bytes[to++] = (++at < end ? ESCAPED.get(bytes[at]) : undefined) ?? bailOut();
  }
  m.at = to;
}

/** Whether the nearest binary number lies above a fraction (1), below it (-1) or on it. */
function roundingError(numerator: bigint, denominator: bigint, bits: number): number {
  const wide = numerator << 128n;
  const spare = BigInt((wide / denominator).toString(2).length - bits);
  const step = denominator << spare;
  const rest = wide % step;
  return rest === 0n ? 0 : 2n * rest > step ? 1 : -1;
}
