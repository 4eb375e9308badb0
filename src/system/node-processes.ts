import { spawn } from "node:child_process";
import type { Readable, Writable } from "node:stream";
import { describeError } from "../base/errors.js";
import { exitStatus } from "./exit-status.js";
import type { Processes, Stdio } from "./processes.js";

/** Works wherever Node does. Its streams are sockets, and on Linux each start copies all of Node's memory maps. */
export const nodeProcesses: Processes = {
  spawn({ words: [program, ...args], argv0, environment, stdio, hasOwnSession }) {
    const child = spawn(program, args, {
      argv0,
      env: environment,
      detached: hasOwnSession,
      stdio: stdio.map((entry) => (entry === "input" || entry === "output" ? "pipe" : entry)),
    });
    // A child that never started has no streams.
    const streams = (kind: Stdio): unknown[] =>
      (child.stdio ?? []).filter((stream, at) => stream && stdio[at] === kind);
    return {
      pid: child.pid,
      inputs: streams("input") as Writable[],
      outputs: streams("output") as Readable[],
      exit: new Promise((resolve) => {
        child.on("error", (failure) => resolve({ status: 127, problem: `${program}: ${describeError(failure)}` }));
        child.on("exit", (code, signal) => resolve({ status: exitStatus(code, signal) }));
      }),
      unref: () => child.unref(),
    };
  },
};
