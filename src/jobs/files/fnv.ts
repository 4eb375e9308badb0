export const FNV_START = 0x811c9dc5 | 0;

/** One step of the 32-bit FNV-1a hash. */
export function fnvStep(hash: number, value: number): number {
  return Math.imul(hash ^ value, 0x01000193);
}
