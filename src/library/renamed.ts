/** A file's old path and its new one, as the item and the lambda wrote them. */
export interface Renamed {
  readonly from: string;
  readonly to: string;
}
