const CHECK_MS = 250;
const TOLERATED_BYTES = 6 * 1024 * 1024;

/**
 * Keeps a long run as small as a short one. Items and output that have waited for a worker lie in old buffers, which
 * V8 would let grow by 64 MB before it looked at them, and its young generation would grow by as much.
 */
export function keepMemoryFlat(): void {
  let collect: (() => void) | undefined;
  let kept = 0;
  setInterval(async () => {
    const { arrayBuffers, heapUsed } = memoryInUse();
    kept = Math.min(kept, arrayBuffers);
    // A collection takes time in proportion to the heap, so a large one must wait for more.
    if (arrayBuffers - kept < Math.max(TOLERATED_BYTES, heapUsed / 2)) return;
    collect ??= await openCollector();
    collect();
    kept = arrayBuffers;
  }, CHECK_MS).unref();
}

function memoryInUse(): { arrayBuffers: number; heapUsed: number } {
  try {
    return process.memoryUsage();
  } catch {
    // On Linux that needs /proc.
    return { arrayBuffers: 0, heapUsed: 0 };
  }
}

/** Late, because with other flags V8 refuses its caches of compiled code. */
async function openCollector(): Promise<() => void> {
  const { setFlagsFromString } = await import("node:v8");
  setFlagsFromString("--expose-gc");
  setFlagsFromString("--semi-space-growth-factor=1");
  return (await import("node:vm")).runInNewContext("gc");
}
