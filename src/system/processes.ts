import type { Readable, Writable } from "node:stream";
import { FnshError } from "../base/errors.js";
import type { SystemCalls } from "./calls/system-calls.js";

/** A way to start processes. Both of them give the same results. */
export interface Processes {
  /** It throws, or its `exit` has a problem, if the command cannot be started. */
  spawn(command: Command): Child;
  /** Real pipes, and programs at a cost near the system's own. Node's modules have neither. */
  readonly calls?: SystemCalls;
}

/** A descriptor of ours, nothing, or a new stream that we write to or read from. */
export type Stdio = number | "ignore" | "input" | "output";

export interface Command {
  /** The first is looked for in our own PATH. */
  readonly words: readonly string[];
  readonly argv0?: string;
  readonly environment: NodeJS.ProcessEnv;
  readonly stdio: readonly Stdio[];
  /** Otherwise it stays in our process group, where it can use the terminal and gets the signals of its keys. */
  readonly hasOwnSession: boolean;
}

export interface Child {
  /** None, if it never started. */
  readonly pid: number | undefined;
  /** In the order of their descriptors. */
  readonly inputs: readonly Writable[];
  readonly outputs: readonly Readable[];
  /** The status is a shell's. `problem` says why it could not be started. */
  readonly exit: Promise<{ status: number; problem?: string }>;
  /** We may exit before it does. */
  unref(): void;
}

export interface Pipe {
  /** Does not block. */
  readonly reader: number;
  readonly writer: number;
}

/** System calls where they can be had, and Node's modules elsewhere. Each is loaded only if it is used. */
export async function loadProcesses(): Promise<Processes> {
  // Its `net.Socket` does not read a pipe, so a run would wait for ever.
  if (process.versions.bun) throw new FnshError("this lambda starts processes, which takes Node and not Bun");
  const calls = await loadSystemCalls();
  if (!calls) return (await import("./node-processes.js")).nodeProcesses;
  return (await import("./calls/processes.js")).processesThrough(calls);
}

export async function loadSystemCalls(): Promise<SystemCalls | undefined> {
  return mayMakeSystemCalls() ? (await import("./calls/system-calls.js")).openSystemCalls() : undefined;
}

export function mayMakeSystemCalls(): boolean {
  // The constants and the layouts that we use are those of these two.
  const isKnown = process.platform === "linux" && (process.arch === "x64" || process.arch === "arm64");
  return isKnown && process.env.FNSH_SYSCALLS !== "0";
}
