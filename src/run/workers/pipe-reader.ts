import { WatchedReader } from "../../items/chunks/watched-reader.js";
import { CHUNK_BYTES, copyChunk } from "./chunks.js";

/** What a pipe holds at first on Linux, and the most that it may be made to. */
export const PIPE_BYTES = { usual: 64 * 1024, most: 1024 * 1024 };
/** Shared by all readers: each copies a chunk out before the next read. */
const READ_BUFFER = Buffer.allocUnsafeSlow(CHUNK_BYTES);
/** Too short for a person to notice. */
const MAX_DELAY_MS = 40;
/** What a delay aims to gather: well under what a pipe holds (8 KiB on macOS, 64 on Linux), so that no worker waits. */
const GATHER_BYTES = { small: 3 * 1024, roomy: 24 * 1024 };
/** A longer read proves the pipe roomy. */
const SMALL_PIPE_BYTES = 16 * 1024;
/** Its background jobs may keep a pipe open and quiet for long. */
const QUIET_MS = 20;

/** Reads one of a runner's pipes. Whoever receives a chunk owns it. */
export class PipeReader {
  private readonly reader: WatchedReader;
  private held = false;
  private delay: NodeJS.Timeout | undefined;
  private gatherBytes = GATHER_BYTES.small;
  private delays = 0;
  /** The time in which the worker prints `gatherBytes`. */
  private delayMs = 2;
  private wasDeferred = false;
  private lastLength = 0;

  constructor(
    readonly descriptor: number,
    receive: (chunk: Buffer) => void,
  ) {
    const handOn = (length: number): void => {
      this.learnFrom(length);
      receive(copyChunk(READ_BUFFER.subarray(0, length)));
    };
    this.reader = new WatchedReader(descriptor, READ_BUFFER, handOn, QUIET_MS);
    this.reader.resume();
  }

  get isOpen(): boolean {
    return this.reader.isOpen;
  }

  async awaitEnd(): Promise<void> {
    await this.reader.awaitEnd();
    clearTimeout(this.delay);
  }

  /** While held, nothing is read, so the worker soon waits. */
  hold(held: boolean): void {
    if (this.held === held) return;
    this.held = held;
    this.update();
  }

  /** Lets output gather for a moment. Waking for every small write would cost as much as the items do. */
  deferReads(milliseconds: number): void {
    if (milliseconds < 1 || this.delay || this.lastLength > 2 * this.gatherBytes) return;
    // Only a delay that would overfill a small pipe can show a roomy one. Such trials come ever more rarely.
    const isTrial =
      this.gatherBytes === GATHER_BYTES.small && ++this.delays >= 4 && Number.isInteger(Math.log2(this.delays));
    const delayMs = isTrial ? (this.delayMs * GATHER_BYTES.roomy) / GATHER_BYTES.small : this.delayMs;
    this.wasDeferred = !isTrial;
    this.delay = setTimeout(() => this.wake(), Math.min(milliseconds, delayMs, MAX_DELAY_MS));
    this.update();
  }

  wake(): void {
    clearTimeout(this.delay);
    this.delay = undefined;
    this.update();
  }

  /** Reads, at once, all that has been written so far. */
  drain(): void {
    for (let read = 0; read < PIPE_BYTES.most; read += CHUNK_BYTES) {
      this.lastLength = 0;
      this.reader.readNow();
      if (this.lastLength < CHUNK_BYTES) return;
    }
  }

  close(): void {
    clearTimeout(this.delay);
    this.reader.close();
  }

  private learnFrom(length: number): void {
    // It grows slowly, since a worker is also quiet while it reads its next batch.
    if (this.wasDeferred)
      this.delayMs = Math.min(MAX_DELAY_MS, Math.max(1, this.delayMs * Math.min(1.2, this.gatherBytes / length)));
    if (length > SMALL_PIPE_BYTES) this.gatherBytes = GATHER_BYTES.roomy;
    this.wasDeferred = false;
    this.lastLength = length;
  }

  private update(): void {
    if (this.held || this.delay) this.reader.pause();
    else this.reader.resume();
  }
}
