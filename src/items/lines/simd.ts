import { loadProgram } from "../../base/webassembly.js";
import { MAX_PIECE_BYTES, type Scan, SPACE, scanSimply } from "./scan.js";
import program from "./simd.wat";

const STRIDE_BYTES = 64;
// The program's memory.
const TEXT = STRIDE_BYTES;
const TEXT_BYTES = 2 * MAX_PIECE_BYTES;
const STARTS = TEXT + TEXT_BYTES + STRIDE_BYTES;
const ENDS = STARTS + 4 * (MAX_PIECE_BYTES + 1);
const MEMORY_BYTES = ENDS + 4 * MAX_PIECE_BYTES;

/** A scan, with the memory in which it needs no copies. It overwrites that memory when it is given other bytes. */
export interface Scanner {
  readonly scan: Scan;
  readonly bytes: Buffer<ArrayBuffer>;
  readonly starts: Int32Array<ArrayBuffer>;
  readonly ends: Int32Array<ArrayBuffer>;
}

export function fastestScan(): Scan {
  return openSimdScanner()?.scan ?? scanSimply;
}

/** The scan in WebAssembly, which is several times as fast and needs no warming up, if this Node can run it. */
export function openSimdScanner(): Scanner | undefined {
  const loaded = loadProgram(program, MEMORY_BYTES);
  if (!loaded) return undefined;
  const run = loaded.exports.scan as (...numbers: number[]) => [number, number];
  const memory = new Uint8Array(loaded.memory);
  const own = {
    bytes: Buffer.from(loaded.memory, TEXT, TEXT_BYTES),
    starts: new Int32Array(loaded.memory, STARTS, MAX_PIECE_BYTES),
    ends: new Int32Array(loaded.memory, ENDS, MAX_PIECE_BYTES),
  };
  const scan: Scan = (bytes, from, to, terminator, starts, ends) => {
    const start = bytes === own.bytes ? TEXT + from : TEXT;
    const end = start + to - from;
    memory[start - 1] = from > 0 ? bytes[from - 1] : terminator;
    if (bytes !== own.bytes) bytes.copy(memory, start, from, to);
    memory.fill(SPACE, end, end + STRIDE_BYTES);
    own.starts[0] = 0;
    const [count, arePlain] = run(start, end, terminator, from - start, STARTS + 4, ENDS);
    if (starts !== own.starts) starts.set(own.starts.subarray(0, count));
    if (ends !== own.ends) ends.set(own.ends.subarray(0, count));
    return { count, arePlain: arePlain === 1 };
  };
  return { scan, ...own };
}
