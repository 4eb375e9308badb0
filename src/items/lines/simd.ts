import { loadProgram } from "../../base/webassembly.js";
import { MAX_PIECE_BYTES, type Scan, SPACE, scanSimply } from "./scan.js";
import program from "./simd.wat";

const STRIDE_BYTES = 64;
// The program's memory.
const TEXT = STRIDE_BYTES;
const STARTS = TEXT + MAX_PIECE_BYTES + STRIDE_BYTES;
const ENDS = STARTS + 4 * (MAX_PIECE_BYTES + 1);
const MEMORY_BYTES = ENDS + 4 * MAX_PIECE_BYTES;

let fastest: Scan | undefined;

/** The scan in WebAssembly, which is several times as fast and needs no warming up, if this Node can run it. */
export function fastestScan(): Scan {
  fastest ??= loadSimdScan() ?? scanSimply;
  return fastest;
}

function loadSimdScan(): Scan | undefined {
  const loaded = loadProgram(program, MEMORY_BYTES);
  return loaded && scanWith(loaded.memory, loaded.exports.scan as (...numbers: number[]) => [number, number]);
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
