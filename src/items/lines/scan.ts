export const MAX_PIECE_BYTES = 256 * 1024;
export const SPACE = 32;

export interface Lines {
  readonly count: number;
  /** Each ends in a byte above the space, so none is empty or blank, or has a CR to drop. */
  readonly arePlain: boolean;
}

/**
 * Stores the bounds of the lines whose terminators lie in `bytes[from .. to)`, a piece of at most MAX_PIECE_BYTES.
 * The first line starts at 0.
 */
export type Scan = (
  bytes: Buffer,
  from: number,
  to: number,
  terminator: number,
  starts: Int32Array,
  ends: Int32Array,
) => Lines;

export const scanSimply: Scan = (bytes, from, to, terminator, starts, ends) => {
  const text = bytes.subarray(0, to);
  let count = 0;
  let arePlain = true;
  for (let start = 0, end = text.indexOf(terminator, from); end >= 0; end = text.indexOf(terminator, start)) {
    arePlain &&= end > start && text[end - 1] > SPACE;
    starts[count] = start;
    ends[count++] = end;
    start = end + 1;
  }
  return { count, arePlain };
};
