import type { Libc } from "./libc.js";

/** The status is a shell's. `signal` is 0 if it exited. */
export type OnExit = (status: number, signal: number) => void;

const P_ALL = 0;
const WNOHANG = 1;
const WEXITED = 4;
const WNOWAIT = 0x1000000;
/** Where `si_pid` lies in a `siginfo_t`, counted in ints. */
const SI_PID = 4;
/** For a child that somebody else has reaped, whose status is lost. */
const LOST_STATUS = 255;
const CHECK_MS = 500;

/** Waits for the children that we started. libuv reaps only its own, and we touch none of those or of a host program's. */
export class Reaper {
  private readonly children = new Map<number, OnExit>();
  private readonly unawaited = new Set<number>();
  private readonly info = new Int32Array(32);
  /** A signal's handler does not keep Node running. This does, and makes up for a host that takes the handler away. */
  private timer: NodeJS.Timeout | undefined;
  private reaping: NodeJS.Immediate | undefined;

  constructor(private readonly libc: Libc) {}

  /** Before each start, since the child may be gone before that returns. */
  listen(): void {
    if (this.timer) return;
    process.on("SIGCHLD", this.reapSoon);
    this.timer = setInterval(() => this.check(), CHECK_MS).unref();
  }

  watch(pid: number, onExit: OnExit): void {
    this.children.set(pid, onExit);
    this.timer?.ref();
  }

  unref(pid: number): void {
    if (this.children.has(pid)) this.unawaited.add(pid);
    if (this.unawaited.size === this.children.size) this.timer?.unref();
  }

  /** Once a turn: children that end as fast as they are started would keep Node in its signal handler. */
  private readonly reapSoon = (): void => {
    this.reaping ??= setImmediate(() => this.reap());
  };

  /** A look that reaps nothing names one child that has ended, which spares asking after each of hundreds. */
  private reap(): void {
    this.reaping = undefined;
    while (this.children.size > 0) {
      this.info[SI_PID] = 0;
      const pid = this.libc.waitid(P_ALL, 0, this.info, WEXITED | WNOHANG | WNOWAIT) === 0 ? this.info[SI_PID] : -1;
      if (pid === 0) return;
      if (this.children.has(pid)) this.collect(pid);
      else {
        for (const own of [...this.children.keys()]) this.collect(own);
        return;
      }
    }
  }

  private check(): void {
    for (const pid of [...this.children.keys()]) this.collect(pid);
    if (this.children.size > 0) return;
    process.off("SIGCHLD", this.reapSoon);
    clearInterval(this.timer);
    this.timer = undefined;
  }

  /** With WNOHANG the call never waits, and so is never interrupted. */
  private collect(pid: number): void {
    const found = this.libc.waitpid(pid, this.info, WNOHANG);
    if (found === 0) return;
    const status = found < 0 ? LOST_STATUS << 8 : this.info[0];
    const onExit = this.children.get(pid);
    this.children.delete(pid);
    this.unawaited.delete(pid);
    this.unref(pid);
    const signal = status & 0x7f;
    onExit?.(signal === 0 ? (status >> 8) & 0xff : 128 + signal, signal);
  }
}
