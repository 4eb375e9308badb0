// What every C library agrees on about characters beyond ASCII, whichever version of Unicode it follows.

/** Latin, Greek, Cyrillic and Armenian letters. */
const LETTERS =
  /[\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u017f\u01a0\u01a1\u01af\u01b0\u01cd-\u01dc\u0218-\u021b\u0386\u0388-\u038a\u038c\u038e-\u03a1\u03a3-\u03ce\u0400-\u045f\u0490-\u04bf\u0531-\u0556\u0561-\u0586\u1e00-\u1e95\u1ea0-\u1ef9]/;

/** Signs, combining accents, the scripts of Asia and the Middle East, and emoji. */
const CASELESS: readonly (readonly [first: number, last: number])[] = [
  [0xa0, 0xb4],
  [0xb6, 0xbf],
  [0xd7, 0xd7],
  [0xf7, 0xf7],
  [0x300, 0x344],
  [0x590, 0x109f],
  [0x1100, 0x11ff],
  [0x2000, 0x2125],
  [0x2190, 0x23ff],
  [0x2500, 0x27bf],
  [0x3000, 0x9fff],
  [0xac00, 0xd7a3],
  [0xfe00, 0xfe0f],
  [0x1f1e6, 0x1faff],
];

/** No character from here on is known. */
export const KNOWN_CODES = 0x20000;

let cases: Int32Array | undefined;

export function isLetter(code: number): boolean {
  return LETTERS.test(String.fromCodePoint(code));
}

/** A character in upper or lower case, which has as many bytes in UTF-8, or 0 if that is not certain. */
export function caseOf(code: number, isUpper: boolean): number {
  if (code >= KNOWN_CODES) return 0;
  cases ??= new Int32Array(2 * KNOWN_CODES);
  const entry = 2 * code + Number(isUpper);
  cases[entry] ||= findCase(code, isUpper);
  return cases[entry];
}

function findCase(code: number, isUpper: boolean): number {
  if (!isLetter(code)) return CASELESS.some(([first, last]) => code >= first && code <= last) ? code : 0;
  const letter = String.fromCodePoint(code);
  const other = isUpper ? letter.toUpperCase() : letter.toLowerCase();
  // This leaves out ß, İ and the like, on which the libraries differ.
  return other.length === 1 && Buffer.byteLength(other) === Buffer.byteLength(letter) ? other.charCodeAt(0) : 0;
}
