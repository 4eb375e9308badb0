import { MAX_PIECE_BYTES, type Scan, SPACE, scanSimply } from "./scan.js";
import program from "./simd.wat";

const STRIDE_BYTES = 64;
const PAGE_BYTES = 64 * 1024;
// The program's memory.
const TEXT = STRIDE_BYTES;
const STARTS = TEXT + MAX_PIECE_BYTES + STRIDE_BYTES;
const ENDS = STARTS + 4 * (MAX_PIECE_BYTES + 1);
const PAGES = Math.ceil((ENDS + 4 * MAX_PIECE_BYTES) / PAGE_BYTES);

let fastest: Scan | undefined;

/** The scan in WebAssembly, which is several times as fast and needs no warming up, if this Node can run it. */
export function fastestScan(): Scan {
  fastest ??= loadSimdScan() ?? scanSimply;
  return fastest;
}

function loadSimdScan(): Scan | undefined {
  // WebAssembly's memory is little-endian, and typed arrays have the machine's order.
  if (new Uint8Array(Uint16Array.of(1).buffer)[0] !== 1) return undefined;
  try {
    const memory = new WebAssembly.Memory({ initial: PAGES, maximum: PAGES });
    const { exports } = new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(program, "base64")), {
      host: { memory },
    });
    return scanWith(memory.buffer, exports.scan as (...numbers: number[]) => [number, number]);
  } catch {
    // As under `ulimit -v`, with --jitless, or on a processor without SIMD.
    return undefined;
  }
}

function scanWith(memory: ArrayBuffer, scan: (...numbers: number[]) => [number, number]): Scan {
  const text = new Uint8Array(memory);
  return (bytes, from, to, terminator, starts, ends) => {
    const end = TEXT + to - from;
    text[TEXT - 1] = from > 0 ? bytes[from - 1] : terminator;
    bytes.copy(text, TEXT, from, to);
    text.fill(SPACE, end, end + STRIDE_BYTES);
    // The first start is the 0 that the memory began with.
    const [count, arePlain] = scan(TEXT, end, terminator, from - TEXT, STARTS + 4, ENDS);
    starts.set(new Int32Array(memory, STARTS, count));
    ends.set(new Int32Array(memory, ENDS, count));
    return { count, arePlain: arePlain === 1 };
  };
}
