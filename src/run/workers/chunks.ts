/** A shorter chunk is not worth a buffer or an event of its own. */
export const BULK_BYTES = 16 * 1024;
/** A longer one would not stay in the processor's cache, and Linux is slower to find the pages for a longer write. */
export const CHUNK_BYTES = 256 * 1024;

const recyclable = new WeakSet<Buffer>();
/** By the logarithm of their size. Weak, so that a run that has ended keeps nothing. */
const spares: WeakRef<ArrayBufferLike>[][] = [];

export function copyChunk(bytes: Buffer): Buffer {
  return joinChunks([bytes.subarray()], bytes.length);
}

/** A copy of the parts, which are recycled. */
export function joinChunks(parts: readonly Buffer[], length: number): Buffer {
  const chunk = length < BULK_BYTES ? Buffer.allocUnsafe(length) : takeChunk(length);
  parts.reduce((at, part) => at + part.copy(chunk, at), 0);
  parts.forEach(recycle);
  return chunk;
}

/**
 * A chunk's last owner may give it back, since fresh memory costs more than the read into it. A part of a chunk is left
 * to the collector, as the other parts have other owners.
 */
export function recycle(chunk: Buffer): void {
  if (!recyclable.delete(chunk)) return;
  const size = Math.log2(chunk.buffer.byteLength);
  spares[size] ??= [];
  spares[size].push(new WeakRef(chunk.buffer));
}

function takeChunk(length: number): Buffer {
  const size = Math.ceil(Math.log2(length));
  let memory: ArrayBufferLike | undefined;
  while (!memory && spares[size]?.length) memory = spares[size].pop()?.deref();
  const chunk = Buffer.from(memory ?? Buffer.allocUnsafeSlow(2 ** size).buffer, 0, length);
  recyclable.add(chunk);
  return chunk;
}
