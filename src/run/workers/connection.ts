import { existsSync, fchmodSync, realpathSync } from "node:fs";
import { Readable, type Writable } from "node:stream";
import { hasControllingTerminal } from "../../base/terminal.js";
import type { Guardian } from "../../system/guardian.js";
import type { Child, Pipe } from "../../system/processes.js";
import { randomName } from "../../system/temporary.js";
import type { Stream } from "../events.js";
import { layOut, type Wiring } from "./descriptors.js";
import { OutputPipes } from "./output-pipes.js";
import type { RunnerPlace } from "./runner.js";

export interface ConnectionListener {
  received(stream: Stream, chunk: Buffer): void;
  /** `problem` says why it could not be started. */
  exited(status: number, problem?: string): void;
}

const GATE_OPEN = 0o4600;
const GATE_CLOSED = 0o600;

/** A worker's process and its pipes: the shell itself, or the launcher that leads to one. */
export class Connection {
  readonly output: OutputPipes;
  readonly gone: Promise<unknown>;
  /** Its name to the guardian; empty if it never started. */
  private readonly tree: string;
  private readonly guardian: Guardian;
  private readonly child: Child;
  private readonly stdin: Writable | undefined;

  constructor(
    words: readonly string[],
    pipes: readonly Pipe[],
    wiring: Wiring,
    { guardian, sentinel }: RunnerPlace,
    listener: ConnectionListener,
  ) {
    const tag = randomName();
    this.guardian = guardian;
    this.output = new OutputPipes(pipes, guardian, wiring, listener.received);
    this.setGate(true);
    try {
      this.child = guardian.processes.spawn({
        words,
        // dash complains in the name that it was started by.
        argv0: words.length === 1 && isDash(words[0]) ? "lambda" : words[0],
        environment: { ...process.env, ...sourceNameFor(words[0]), __fnsh_worker: tag },
        stdio: ["input", ...this.output.stdio, ...layOut(wiring).extra],
        // In our own process group a lambda can ask for a password, and Ctrl-Z stops it.
        hasOwnSession: !hasControllingTerminal(),
      });
    } catch (failure) {
      this.output.close();
      throw failure;
    }
    this.output.closeWriters();
    const [stdin, lambdasStdin] = this.child.inputs.map((input) => input.on("error", () => {}));
    // The lambda is free to stop reading. Whoever gave the bytes hears of a fault in them.
    if (wiring.stdin && lambdasStdin)
      Readable.from(wiring.stdin)
        .on("error", () => lambdasStdin.destroy())
        .pipe(lambdasStdin);
    this.stdin = stdin;
    this.tree = this.child.pid === undefined ? "" : `${this.child.pid}:${tag}`;
    if (this.tree) guardian.watch(this.tree);
    // In a later turn, since the slot must have its worker before it hears of it.
    this.gone = this.child.exit.then(async ({ status, problem }) => {
      if (problem !== undefined) await new Promise(setImmediate);
      if (sentinel) sentinel.afterSignals(() => listener.exited(status, problem));
      else listener.exited(status, problem);
    });
  }

  send(bytes: Buffer): void {
    if (this.stdin?.writable) this.stdin.write(bytes);
  }

  /** Resolves once the bytes have left, or with false if they never will. */
  deliver(bytes: Buffer): Promise<boolean> {
    const { stdin } = this;
    return new Promise((resolve) =>
      stdin?.writable ? stdin.write(bytes, (error) => resolve(!error)) : resolve(false),
    );
  }

  endInput(): void {
    this.stdin?.end();
  }

  /** Leaves it and its background jobs to themselves. */
  release(): void {
    this.guardian.release(this.tree);
    this.output.handOver();
    this.stdin?.destroy();
    this.child.unref();
  }

  /** Ends it and all that it started. */
  async end(): Promise<void> {
    await this.guardian.end(this.tree);
    this.output.drain();
    this.output.close();
    this.endInput();
  }

  setGate(isOpen: boolean): void {
    const [stdout] = this.output.readers;
    try {
      if (stdout.isOpen) fchmodSync(stdout.descriptor, isOpen ? GATE_OPEN : GATE_CLOSED);
    } catch {
      // The worker then finds no gate, and says so when it is ready.
    }
  }
}

/** A BASH_SOURCE from the environment is an ordinary variable, so the worker can name its source. A start-up file needs the real one. */
function sourceNameFor(program: string): NodeJS.ProcessEnv {
  return /(?:^|\/)bash[^/]*$/.test(program) && !process.env.BASH_ENV ? { BASH_SOURCE: "lambda" } : {};
}

function isDash(program: string): boolean {
  return existsSync(program) && realpathSync(program).endsWith("/dash");
}
