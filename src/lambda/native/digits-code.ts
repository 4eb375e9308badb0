/**
 * Declares `name` as the value of up to eight bare digits, the common case, or else as -1. They are read as two words,
 * without a loop. A helper that did this would use up what V8 inlines into one function.
 */
export function digitsCode(name: string, view: string, start: string, end: string): string[] {
  return [
    `let ${name} = -1;`,
    `if (${end} > ${start} && ${end} - ${start} <= 8 && ${end} >= 8) {`,
    // The mask clears the bytes before the start, in whichever word that lies.
    `  const isLong = ${end} - ${start} > 4, mask = -1 << ((${start} - ${end}) << 3);`,
    `  const high = (${view}.getInt32(${end} - 8, true) ^ 0x30303030) & (isLong ? mask : 0);`,
    `  const low = (${view}.getInt32(${end} - 4, true) ^ 0x30303030) & (isLong ? -1 : mask);`,
    "  if (((high | low | (high + 0x76767676) | (low + 0x76767676)) & 0x80808080) === 0)",
    `    ${name} = (Math.imul(${fourDigits("high")}, 10000) + ${fourDigits("low")}) | 0;`,
    "}",
  ];
}

/** The number in a word that has a digit's value in each byte, the first digit lowest: by pairs, and then as a whole. */
function fourDigits(word: string): string {
  return `(Math.imul((Math.imul(${word}, ${10 * 0x100 + 1}) >>> 8) & 0x00ff00ff, ${100 * 0x10000 + 1}) >>> 16)`;
}
