import { closeSync } from "node:fs";
import { constants } from "node:os";
import { getSystemErrorMap } from "node:util";
import { isMainThread } from "node:worker_threads";
import type { Pipe } from "../processes.js";
import { type Libc, loadLibc } from "./libc.js";
import { type OnExit, Reaper } from "./reaper.js";
import type { Strings } from "./strings.js";

export interface Spawn {
  /** A name with no slash is looked for in our own PATH. */
  readonly program: string;
  readonly argv: Strings;
  readonly environment: Strings;
  /** By the child's descriptor: the one of ours that it gets. Without one, 0 to 2 are /dev/null and the others are closed. */
  readonly stdio: readonly (number | undefined)[];
  /** What it leads. A session costs more than a process group, since Linux may schedule each apart. */
  readonly leads?: "session" | "group";
  /** Such as "HUP". All others start with their default action, whatever Node has made of them. */
  readonly ignoredSignals?: readonly string[];
}

const O_RDWR = 2;
const O_NONBLOCK = 0o4000;
const O_CLOEXEC = 0o2000000;
const F_SETFL = 4;
const F_DUPFD_CLOEXEC = 1030;
const F_SETPIPE_SZ = 1031;
const SEEK_SET = 0;
const SEEK_CUR = 1;
const POLLERR = 8;
const FIONREAD = 0x541b;
const POSIX_SPAWN_SETSIGDEF = 0x04;
const POSIX_SPAWN_SETSIGMASK = 0x08;
/** POSIX_SPAWN_SETSID and POSIX_SPAWN_SETPGROUP. */
const LEADING = { session: 0x80, group: 0x02 };
const SIG_IGN = 1;
/** By number, since older C libraries have no function for it. */
const SYS_RENAMEAT2 = process.arch === "x64" ? 316 : 276;
const AT_FDCWD = -100;
const RENAME_NOREPLACE = 1;
/** From a file system without that flag, an old kernel, and a sandbox that filters calls. */
const NO_RENAMEAT2 = [constants.errno.EINVAL, constants.errno.ENOSYS, constants.errno.EPERM];
/** More than any of C's opaque structures takes, in glibc and in musl. */
const STRUCTURE_BYTES = 512;

let opened: { readonly calls: SystemCalls | undefined } | undefined;

/** Only the main thread hears SIGCHLD, so any other has to do without. */
export function openSystemCalls(): SystemCalls | undefined {
  const libc = !opened && isMainThread ? loadLibc() : undefined;
  opened ??= { calls: libc && new SystemCalls(libc) };
  return opened.calls;
}

/** Linux's own ways to make pipes, start programs and rename files. None of these calls waits, so none is interrupted. */
export class SystemCalls {
  private readonly reaper: Reaper;
  private readonly numbers = new Int32Array(new ArrayBuffer(STRUCTURE_BYTES));
  private readonly actions = Buffer.alloc(STRUCTURE_BYTES);
  private readonly attributes = new Map<string, Buffer>();

  constructor(private readonly libc: Libc) {
    this.reaper = new Reaper(libc);
  }

  /** Both ends close on exec. Only the end that we keep does not block, since a child expects its own to. */
  makePipe(ours: keyof Pipe = "reader"): Pipe {
    if (this.libc.pipe2(this.numbers, O_CLOEXEC) < 0) throw systemError(this.libc.errno(), "spawn");
    const pipe = { reader: this.numbers[0], writer: this.numbers[1] };
    this.libc.fcntl(pipe[ours], F_SETFL, O_NONBLOCK);
    return pipe;
  }

  /** All of them, or none. */
  makePipes(count: number): Pipe[] {
    const pipes: Pipe[] = [];
    try {
      while (pipes.length < count) pipes.push(this.makePipe());
    } catch (error) {
      for (const { reader, writer } of pipes) [reader, writer].forEach(closeSync);
      throw error;
    }
    return pipes;
  }

  setBlocking(descriptor: number): void {
    this.libc.fcntl(descriptor, F_SETFL, 0);
  }

  /** Past the user's limits the pipe stays as it is, which is only slower. */
  growPipe(descriptor: number, bytes: number): void {
    this.libc.fcntl(descriptor, F_SETPIPE_SZ, bytes);
  }

  positionOf(file: number): number | undefined {
    const position = this.libc.lseek(file, 0, SEEK_CUR);
    return position < 0 ? undefined : position;
  }

  seek(file: number, position: number): void {
    this.libc.lseek(file, position, SEEK_SET);
  }

  hasBytes(pipe: number): boolean {
    return this.libc.ioctl(pipe, FIONREAD, this.numbers) < 0 || this.numbers[0] > 0;
  }

  /** Gives false, having done nothing, where the call is not to be had. */
  renameNoReplace(from: string | Buffer, to: string | Buffer): boolean {
    const terminated = (path: string | Buffer): string | Buffer =>
      typeof path === "string" ? path : Buffer.concat([path], path.length + 1);
    const { libc } = this;
    if (libc.syscall(SYS_RENAMEAT2, AT_FDCWD, terminated(from), AT_FDCWD, terminated(to), RENAME_NOREPLACE) === 0)
      return true;
    const errno = libc.errno();
    if (NO_RENAMEAT2.includes(errno)) return false;
    throw systemError(errno);
  }

  hasLostReader(pipe: number): boolean {
    // A `struct pollfd`: the descriptor, no events asked for, and in the upper half those that have come.
    this.numbers.set([pipe, 0]);
    return this.libc.poll(this.numbers, 1, 0) > 0 && ((this.numbers[1] >> 16) & POLLERR) !== 0;
  }

  /** Gives the child's id once the program has been loaded, or throws the reason why it could not be. */
  spawn({ program, argv, environment, stdio, leads, ignoredSignals = [] }: Spawn, onExit: OnExit): number {
    const { libc, actions, numbers } = this;
    const signals = ignoredSignals.map((name) => constants.signals[`SIG${name}` as NodeJS.Signals]);
    const copies: number[] = [];
    this.reaper.listen();
    libc.posix_spawn_file_actions_init(actions);
    try {
      this.addDescriptors(stdio, copies);
      const attributes = this.attributesFor(leads, signals);
      const [words, variables] = [argv.toPointers(libc.address), environment.toPointers(libc.address)];
      const failure = this.ignoring(signals, () =>
        libc.posix_spawnp(numbers, program, actions, attributes, words, variables),
      );
      if (failure !== 0) throw systemError(failure, "spawn");
    } finally {
      libc.posix_spawn_file_actions_destroy(actions);
      copies.forEach(closeSync);
    }
    this.reaper.watch(numbers[0], onExit);
    return numbers[0];
  }

  unref(pid: number): void {
    this.reaper.unref(pid);
  }

  private addDescriptors(stdio: Spawn["stdio"], copies: number[]): void {
    const { libc, actions } = this;
    for (const [target, given] of stdio.entries()) {
      if (given === undefined) {
        if (target <= 2) libc.posix_spawn_file_actions_addopen(actions, target, "/dev/null", O_RDWR, 0);
        continue;
      }
      // A low one may be overwritten before its turn, and in place it would stay close-on-exec, as Node has marked it.
      const source = given < stdio.length ? libc.fcntl(given, F_DUPFD_CLOEXEC, stdio.length) : given;
      if (source < 0) throw systemError(libc.errno(), "spawn");
      if (source !== given) copies.push(source);
      libc.posix_spawn_file_actions_adddup2(actions, source, target);
    }
  }

  private attributesFor(leads: Spawn["leads"], ignored: readonly number[]): Buffer {
    const key = `${leads} ${ignored}`;
    const known = this.attributes.get(key);
    if (known) return known;
    const { libc } = this;
    const attributes = Buffer.alloc(STRUCTURE_BYTES);
    const defaults = Buffer.alloc(STRUCTURE_BYTES).fill(0xff, 0, 8);
    for (const signal of ignored) defaults[(signal - 1) >> 3] &= ~(1 << ((signal - 1) & 7));
    const leading = leads ? LEADING[leads] : 0;
    libc.posix_spawnattr_init(attributes);
    libc.posix_spawnattr_setsigdefault(attributes, defaults);
    libc.posix_spawnattr_setsigmask(attributes, Buffer.alloc(STRUCTURE_BYTES));
    libc.posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETSIGMASK | leading);
    this.attributes.set(key, attributes);
    return attributes;
  }

  /** A child ignores only what we ignore as it starts, and Node can give a signal nothing but a handler. */
  private ignoring(signals: readonly number[], start: () => number): number {
    const earlier = signals.map((signal) => {
      const [ignore, action] = [Buffer.alloc(STRUCTURE_BYTES).fill(SIG_IGN, 0, 1), Buffer.alloc(STRUCTURE_BYTES)];
      this.libc.sigaction(signal, ignore, action);
      return action;
    });
    try {
      return start();
    } finally {
      for (const [at, signal] of signals.entries()) this.libc.sigaction(signal, earlier[at], null);
    }
  }
}

/** In the shape of Node's own. One that keeps a process from starting says so, since its code then has another meaning. */
function systemError(errno: number, call?: "spawn"): Error {
  // libuv's table lacks some, such as ENOEXEC.
  const code = Object.entries(constants.errno).find(([, number]) => number === errno)?.[0] ?? "UNKNOWN";
  const description = getSystemErrorMap().get(-errno)?.[1] ?? `system error ${errno}`;
  return Object.assign(new Error(call ? `${call} ${code}` : description), { code, errno: -errno });
}
