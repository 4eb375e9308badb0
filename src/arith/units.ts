const [SPACE, TAB, RETURN, PERCENT, BYTE, BINARY] = Buffer.from(" \t\r%Bi");

/** By a unit's first letter, what it multiplies by. */
export const UNIT_FACTORS = new Float64Array(256);
UNIT_FACTORS[PERCENT] = 1;
for (const [power, letter] of Buffer.from("BKMGTPE").entries()) UNIT_FACTORS[letter] = 1024 ** power;

/**
 * Where the unit of a cell starts, or `limit` if it has none: `%`, `B`, or a capital such as `K`, `Ki` or `KiB`. `k` and
 * `KB` are none, because `ls --si` and docker mean 1000 by them, and others 1024.
 */
export function findUnit(bytes: Uint8Array, start: number, limit: number): number {
  let end = limit;
  while (end > start && (bytes[end - 1] === SPACE || bytes[end - 1] === TAB || bytes[end - 1] === RETURN)) end--;
  const at = end - (bytes[end - 1] === BINARY ? 2 : bytes[end - 1] === BYTE && bytes[end - 2] === BINARY ? 3 : 1);
  if (at <= start || UNIT_FACTORS[bytes[at]] === 0) return limit;
  return bytes[at] === PERCENT && at + 1 < end ? limit : at;
}
