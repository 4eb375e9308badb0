import { WatchedReader } from "../../items/chunks/watched-reader.js";

/** Shared by all readers: each hands a chunk on before the next read. It is as large as a pipe can be. */
const READ_BUFFER = Buffer.allocUnsafeSlow(1024 * 1024);
/** Too short for a person to notice. */
const MAX_NAP_MS = 40;
/** What a nap aims to gather: well under what a pipe holds (8 KiB on macOS, 64 on Linux), so that no worker waits. */
const NAP_BYTES = { small: 3 * 1024, roomy: 24 * 1024 };
/** A longer read proves the pipe roomy. */
const SMALL_PIPE_BYTES = 16 * 1024;
/** Its background jobs may keep a pipe open and quiet for long. */
const QUIET_MS = 20;

/** Reads one of a worker's pipes. */
export class PipeReader {
  private readonly reader: WatchedReader;
  private held = false;
  private nap: NodeJS.Timeout | undefined;
  private napBytes = NAP_BYTES.small;
  private naps = 0;
  /** The time in which the worker prints `napBytes`. */
  private napMs = 2;
  private hasNapped = false;
  private lastLength = 0;

  constructor(
    readonly descriptor: number,
    receive: (chunk: Buffer) => void,
  ) {
    const handOn = (length: number): void => {
      this.learnFrom(length);
      receive(READ_BUFFER.subarray(0, length));
    };
    this.reader = new WatchedReader(descriptor, READ_BUFFER, handOn, QUIET_MS);
    this.reader.resume();
  }

  get isOpen(): boolean {
    return this.reader.isOpen;
  }

  async awaitEnd(): Promise<void> {
    await this.reader.awaitEnd();
    clearTimeout(this.nap);
  }

  /** While held, nothing is read, so the worker soon waits. */
  hold(held: boolean): void {
    if (this.held === held) return;
    this.held = held;
    this.update();
  }

  /** Lets output gather for a moment. Waking for every small write would cost as much as the items do. */
  napAtMost(milliseconds: number): void {
    if (milliseconds < 1 || this.nap || this.lastLength > 2 * this.napBytes) return;
    // Only a nap that would overfill a small pipe can show a roomy one. Such trials come ever more rarely.
    const isTrial = this.napBytes === NAP_BYTES.small && ++this.naps >= 4 && Number.isInteger(Math.log2(this.naps));
    const napMs = isTrial ? (this.napMs * NAP_BYTES.roomy) / NAP_BYTES.small : this.napMs;
    this.hasNapped = !isTrial;
    this.nap = setTimeout(() => this.wake(), Math.min(milliseconds, napMs, MAX_NAP_MS));
    this.update();
  }

  wake(): void {
    clearTimeout(this.nap);
    this.nap = undefined;
    this.update();
  }

  /** Reads, at once, all that has been written so far. */
  drain(): void {
    this.reader.readNow();
  }

  close(): void {
    clearTimeout(this.nap);
    this.reader.close();
  }

  private learnFrom(length: number): void {
    // It grows slowly, since a worker is also quiet while it reads its next batch.
    if (this.hasNapped)
      this.napMs = Math.min(MAX_NAP_MS, Math.max(1, this.napMs * Math.min(1.2, this.napBytes / length)));
    if (length > SMALL_PIPE_BYTES) this.napBytes = NAP_BYTES.roomy;
    this.hasNapped = false;
    this.lastLength = length;
  }

  private update(): void {
    if (this.held || this.nap) this.reader.pause();
    else this.reader.resume();
  }
}
