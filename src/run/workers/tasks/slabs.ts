const SLAB_BYTES = 1024 * 1024;
const MAX_SPARE = 40;
/** A shorter piece is not worth the room that its slab would keep from other use. */
export const BULK_BYTES = 16 * 1024;

/** By slab: the bytes that are yet to be released, and 1 more while it is being filled. */
const claims = new WeakMap<ArrayBufferLike, number>();
/** Weak, so that a run that has ended keeps nothing. */
const spare: WeakRef<ArrayBufferLike>[] = [];

/**
 * Keeps one worker's bulk output in large buffers that are used again: fresh memory costs several times as much as
 * the copy into it. Pieces lie side by side, so those that have waited can go out in one write.
 */
export class SlabWriter {
  private slab: Buffer | undefined;
  private used = 0;

  /** A copy, which lasts until it is released. */
  keep(bytes: Buffer, start: number, end: number): Buffer {
    if (end - start > SLAB_BYTES) return Buffer.from(bytes.subarray(start, end));
    if (!this.slab || this.used + end - start > SLAB_BYTES) {
      if (this.slab) claim(this.slab.buffer, -1);
      this.slab = Buffer.from(takeSlab());
      this.used = 0;
      claims.set(this.slab.buffer, 1);
    }
    const at = this.used;
    this.used += bytes.copy(this.slab, at, start, end);
    claim(this.slab.buffer, end - start);
    return this.slab.subarray(at, this.used);
  }
}

/** Nobody will read these bytes again. Any that are never released are simply collected. */
export function release(bytes: Buffer): void {
  claim(bytes.buffer, -bytes.length);
}

/** Both pieces as one, if they lie side by side in a slab. */
export function joined(first: Buffer, second: Buffer): Buffer | undefined {
  const areNeighbours = first.buffer === second.buffer && first.byteOffset + first.length === second.byteOffset;
  return areNeighbours && claims.has(first.buffer)
    ? Buffer.from(first.buffer, first.byteOffset, first.length + second.length)
    : undefined;
}

function claim(slab: ArrayBufferLike, bytes: number): void {
  const claimed = claims.get(slab);
  if (claimed === undefined) return;
  claims.set(slab, claimed + bytes);
  if (claimed + bytes === 0 && spare.length < MAX_SPARE) spare.push(new WeakRef(slab));
}

function takeSlab(): ArrayBufferLike {
  while (spare.length > 0) {
    const slab = spare.pop()?.deref();
    if (slab) return slab;
  }
  return Buffer.allocUnsafeSlow(SLAB_BYTES).buffer;
}
