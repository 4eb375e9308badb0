import { spawn } from "node:child_process";
import { existsSync, realpathSync } from "node:fs";
import { Readable, type Writable } from "node:stream";
import { describeError } from "../../../base/errors.js";
import { hasControllingTerminal } from "../../../base/terminal.js";
import { exitStatus } from "../../exit-status.js";
import { randomName } from "../../temporary.js";
import type { Layout } from "../descriptors.js";
import type { Pipe } from "../guardian.js";

export interface WorkerProcess {
  /** None, if it never started. */
  readonly pid: number | undefined;
  /** All that it starts is known by this, wherever it has moved. */
  readonly tag: string;
  readonly stdin: Writable | null;
  /** `problem` says why it could not be started. */
  readonly exit: Promise<{ status: number; problem?: string }>;
  kill(signal: NodeJS.Signals): void;
  unref(): void;
}

/** The pipes for a worker's stdout and stderr, and its process if that has been started on them. */
export interface Start {
  readonly pipes: readonly Pipe[];
  readonly process?: WorkerProcess;
}

export function spawnWorker(
  [program, ...args]: readonly string[],
  [out, error]: readonly Pipe[],
  layout: Layout,
): WorkerProcess {
  const tag = randomName();
  const child = spawn(program, args, {
    // In our own process group a lambda can ask for a password, and Ctrl-Z stops it.
    detached: !hasControllingTerminal(),
    // dash complains in the name that it was started by.
    argv0: args.length === 0 && isDash(program) ? "lambda" : program,
    env: { ...workerEnvironment(program), __fnsh_worker: tag },
    stdio: ["pipe", out.writer, layout.mergesStderr ? out.writer : error.writer, ...layout.extra],
  });
  if (layout.stdin) feed(layout.stdin, child.stdio[3 + layout.extra.indexOf("pipe")] as Writable);
  const exit: WorkerProcess["exit"] = new Promise((resolve) => {
    child.on("error", (failure) => resolve({ status: 127, problem: `${program}: ${describeError(failure)}` }));
    child.on("exit", (code, signal) => resolve({ status: exitStatus(code, signal) }));
  });
  return {
    pid: child.pid,
    tag,
    stdin: child.stdin,
    exit,
    kill: (signal) => child.kill(signal),
    unref: () => child.unref(),
  };
}

export function workerEnvironment(program: string): NodeJS.ProcessEnv {
  return { ...process.env, ...sourceNameFor(program) };
}

/** The lambda is free to stop reading. Whoever gave the bytes hears of a fault in them. */
function feed(bytes: AsyncIterable<Buffer>, pipe: Writable): void {
  Readable.from(bytes)
    .on("error", () => pipe.destroy())
    .pipe(pipe.on("error", () => {}));
}

/** A BASH_SOURCE from the environment is an ordinary variable, so the worker can name its source. A start-up file needs the real one. */
function sourceNameFor(program: string): NodeJS.ProcessEnv {
  return /(?:^|\/)bash[^/]*$/.test(program) && !process.env.BASH_ENV ? { BASH_SOURCE: "lambda" } : {};
}

export function isDash(program: string): boolean {
  return existsSync(program) && realpathSync(program).endsWith("/dash");
}
