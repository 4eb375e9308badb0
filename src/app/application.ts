import type { Readable, Writable } from "node:stream";

/** One run of a command, as a process would see it. */
export interface Call {
  /** The client's folder. The application's own never changes, so resolve paths against this. */
  readonly cwd: string;
  /** The client's stdin is left alone unless this is read. */
  readonly stdin: Readable;
  readonly stdout: Writable & { readonly isTTY: boolean };
  readonly stderr: Writable;
  /** Aborted by Ctrl-C, a closed pipe or the client's death. */
  readonly signal: AbortSignal;
  /** Writes a line to stdout. Await it to wait for a slow reader. It throws once the command has been aborted. */
  print(line?: unknown): Promise<void>;
}

export interface Command {
  readonly summary: string;
  /** What `--help` prints after the summary: usage, options. */
  help(): string;
  /** Gives the exit status. A thrown error is shown as a message; its status is 1, or that of an FnshError. */
  run(args: readonly string[], call: Call): Promise<number>;
  /** Candidates for `word`, which follows `args`. They need not be filtered by it. */
  complete(args: readonly string[], word: string, call: Call): Promise<Iterable<string>>;
}

/** What an app shell serves, whether that is a module, a REST API or a program behind pipes. */
export interface Application {
  readonly name: string;
  readonly summary?: string;
  readonly commands: ReadonlyMap<string, Command>;
  /** Without these there is no `save`, `restore` or `experiment`. `restore` is called only after a `save`. */
  readonly states?: { save(call: Call): Promise<void>; restore(call: Call): Promise<void> };
  /** Takes leave of a server, within `CLOSING_MS`. Without this, an application is ended by a signal. */
  close?(): Promise<void>;
}

export const CLOSING_MS = 3000;

/** Names become file names and shell words, so they are kept plain. */
export const PLAIN_NAME = /^[A-Za-z0-9_][\w.+-]*$/;
