import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { describeError, FnshError } from "../base/errors.js";
import { within } from "../run/within.js";
import { exitStatus } from "../system/exit-status.js";
import type { Guardian } from "../system/guardian.js";
import { CLOSING_MS } from "./application.js";
import { FOLDER_VARIABLE, type HostReport } from "./host.js";

type Problem = Extract<HostReport, { problem: string }>;

export interface HostProcess {
  readonly pid: number | undefined;
  readonly ready: Promise<Exclude<HostReport, Problem>>;
  readonly ended: Promise<number>;
  /** Lets an application take leave of its server. The guardian's signals come after that. */
  close(): Promise<void>;
}

/** From SIGTERM to SIGKILL, for a server that may have much to save. */
const SERVER_GRACE_MS = 2000;

/** Starts the process that holds the application, in a session of its own. */
export function startHost(
  nodeArguments: readonly string[],
  folder: string,
  guardian: Guardian,
  output: number | "inherit",
): HostProcess {
  const host = spawn(process.execPath, nodeArguments, {
    detached: true,
    env: { ...process.env, [FOLDER_VARIABLE]: folder },
    stdio: ["ignore", output, output, "ipc"],
  });
  guardian.watch(`${host.pid}:`);
  const hostEnded = ended(host);
  let closes = false;
  const ready = readReport<Exclude<HostReport, Problem>>(host, hostEnded).then((report) => {
    closes = report.closes;
    // Should we be killed, the guardian does the waiting.
    if (closes) guardian.setVariable("__fnsh_cleanup_timeout", `${CLOSING_MS}`);
    return report;
  });
  const close = async (): Promise<void> => {
    if (!closes) return;
    if (host.connected) host.disconnect();
    await within(CLOSING_MS, hostEnded);
    guardian.setVariable("__fnsh_cleanup_timeout", undefined);
    guardian.setVariable("__fnsh_grace", `${SERVER_GRACE_MS}`);
  };
  return { pid: host.pid, ready, ended: hostEnded, close };
}

export function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    throw new FnshError(`cannot make the private folder ${folder}: ${describeError(error)}`);
  }
}

export function ended(child: ChildProcess): Promise<number> {
  return new Promise((resolve) =>
    child.on("exit", (code, signal) => resolve(exitStatus(code, signal))).on("error", () => resolve(127)),
  );
}

export function readReport<Report extends object>(child: ChildProcess, childEnded: Promise<number>): Promise<Report> {
  return new Promise((resolve, reject) => {
    child.once("message", (report: Report | Problem) =>
      "problem" in report ? reject(new FnshError(report.problem, report.status)) : resolve(report),
    );
    childEnded.then((status) =>
      reject(new FnshError(`the application ended before it was ready, with status ${status}`, status || 1)),
    );
  });
}
