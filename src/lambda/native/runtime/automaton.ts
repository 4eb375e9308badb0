/** A regular expression. Each of its characters is a position, and each number here has one bit for a position. */
export interface Automaton {
  /** By byte, the positions that match it. */
  readonly positionsFor: Int32Array;
  /** By position, those that may come next. */
  readonly follow: Int32Array;
  readonly firstAtStart: number;
  readonly firstAnywhere: number;
  readonly lastAtEnd: number;
  readonly lastAnywhere: number;
  readonly acceptsEmpty: boolean;
  readonly acceptsAll: boolean;
}
