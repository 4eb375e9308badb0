import { loadProgram } from "../../base/webassembly.js";
import { QUOTE } from "../table/table.js";
import program from "./stops.wat";

/** So much text and its stops stay in the processor's nearest cache. */
export const PIECE_BYTES = 16 * 1024;
/** Less input than this is scanned before the program could be loaded. */
const SHORT_INPUT_BYTES = 64 * 1024;
const STRIDE_BYTES = 64;
const LIST = PIECE_BYTES + STRIDE_BYTES;
const CR = 13;

/** Finds the bytes that can mean something in CSV: quotes, delimiters, and all up to CR. */
export class StopFinder {
  /** The positions that `find` has found. */
  stops = new Int32Array(PIECE_BYTES);
  private bytesSeen = 0;
  private simd: { text: Buffer; find: (...numbers: number[]) => number } | undefined;

  constructor(private readonly delimiter: number) {}

  /** In a piece of at most PIECE_BYTES. Returns their number. */
  find(bytes: Buffer, from: number, to: number): number {
    if (this.bytesSeen < SHORT_INPUT_BYTES && this.bytesSeen + to - from >= SHORT_INPUT_BYTES) this.speedUp();
    this.bytesSeen += to - from;
    const { simd, delimiter, stops } = this;
    if (simd) {
      bytes.copy(simd.text, 0, from, to);
      simd.text.fill(delimiter === 0xff ? 0xfe : 0xff, to - from, to - from + STRIDE_BYTES);
      return simd.find(to - from, delimiter, from, LIST);
    }
    let count = 0;
    for (let at = from; at < to; at++)
      if (bytes[at] <= CR || bytes[at] === QUOTE || bytes[at] === delimiter) stops[count++] = at;
    return count;
  }

  private speedUp(): void {
    const loaded = loadProgram(program, LIST + 4 * PIECE_BYTES);
    if (!loaded) return;
    this.simd = { text: Buffer.from(loaded.memory, 0, LIST), find: loaded.exports.find as () => number };
    this.stops = new Int32Array(loaded.memory, LIST, PIECE_BYTES);
  }
}
