const PAGE_BYTES = 64 * 1024;

/** Loads an assembled .wat file with a memory of its own, if this Node can run it. */
export function loadProgram(
  base64: string,
  memoryBytes: number,
): { memory: ArrayBuffer; exports: Record<string, unknown> } | undefined {
  // WebAssembly's memory is little-endian, and typed arrays have the machine's order.
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) return undefined;
  try {
    const pages = Math.ceil(memoryBytes / PAGE_BYTES);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(base64, "base64")), {
      host: { memory },
    });
    return { memory: memory.buffer, exports };
  } catch {
    // As under `ulimit -v`, with --jitless, or on a processor without SIMD.
    return undefined;
  }
}
