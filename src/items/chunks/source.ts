/** Fills one buffer again and again. `read` gives the number of bytes, which is 0 at the end. */
export interface Source {
  read(): number | Promise<number>;
  close(): void;
}
