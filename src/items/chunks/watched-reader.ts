import { readSync } from "node:fs";
import { type OnReadOpts, Socket, type SocketConstructorOpts } from "node:net";
import { isatty, ReadStream } from "node:tty";
import { errorCode } from "../../base/errors.js";

const LONGEST_QUIET_MS = 250;

/**
 * Reads a pipe, socket or terminal through the event loop, and notices its end. macOS reports a named pipe only while
 * it holds bytes, so a quiet one whose end is awaited is also read unasked, ever more rarely. A pipe must have had its writer by now: until
 * then it reads as ended.
 */
export class WatchedReader {
  private readonly ending: Promise<Error | undefined>;
  private readonly socket: Socket & { _handle?: { setBlocking?(isBlocking: boolean): void } };
  private readonly isTerminal: boolean;
  private isPaused = true;
  private isEndAwaited = false;
  private wasHeard = false;
  private look: NodeJS.Timeout | undefined;

  /** It starts paused. `receive` is told how much of `buffer` was filled. */
  constructor(
    private readonly descriptor: number,
    private readonly buffer: Buffer,
    private readonly receive: (length: number) => void,
    private readonly shortestQuietMs = 2,
  ) {
    const callback = (length: number): boolean => {
      this.wasHeard = true;
      receive(length);
      return true;
    };
    const options: SocketConstructorOpts & { onread: OnReadOpts } = { onread: { buffer, callback } };
    this.isTerminal = isatty(descriptor);
    this.socket = this.isTerminal
      ? new ReadStream(descriptor, options)
      : new Socket({ ...options, fd: descriptor, readable: true, writable: false });
    this.socket.pause();
    this.ending = new Promise((resolve) => {
      this.socket.on("error", resolve).on("end", () => this.close());
      this.socket.on("close", () => resolve(undefined));
    });
  }

  get isOpen(): boolean {
    return !this.socket.destroyed;
  }

  /** Gives the error, if one ended it. */
  awaitEnd(): Promise<Error | undefined> {
    this.isEndAwaited = true;
    this.startLooking();
    return this.ending;
  }

  pause(): void {
    this.isPaused = true;
    this.socket.pause();
  }

  resume(): void {
    this.isPaused = false;
    this.socket.resume();
    this.startLooking();
  }

  /** Reads without waiting to be told, even while paused. */
  readNow(): void {
    if (!this.isOpen) return;
    // A program that shares a standard stream may have made it block again.
    if (this.descriptor <= 2) this.socket._handle?.setBlocking?.(false);
    let length: number;
    try {
      length = readSync(this.descriptor, this.buffer);
    } catch (error) {
      if (errorCode(error) !== "EAGAIN" && errorCode(error) !== "EINTR") this.socket.destroy(error as Error);
      return;
    }
    this.wasHeard = true;
    if (length > 0) this.receive(length);
    else this.close();
  }

  close(): void {
    clearTimeout(this.look);
    this.socket.destroy();
  }

  private startLooking(): void {
    if (this.isEndAwaited && !this.isPaused && !this.look && !this.isTerminal) this.lookAfter(this.shortestQuietMs);
  }

  private lookAfter(quietMs: number): void {
    this.look = setTimeout(() => {
      if (!this.isPaused && !this.wasHeard) this.readNow();
      const nextMs = this.wasHeard ? this.shortestQuietMs : Math.min(2 * quietMs, LONGEST_QUIET_MS);
      this.wasHeard = false;
      this.look = undefined;
      if (this.isOpen && !this.isPaused) this.lookAfter(nextMs);
    }, quietMs).unref();
  }
}
