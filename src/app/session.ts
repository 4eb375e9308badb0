import { type ChildProcess, spawn } from "node:child_process";
import { mkdirSync, renameSync, writeSync } from "node:fs";
import type { ByteString } from "../base/bytes.js";
import { fromText } from "../base/bytes.js";
import { describeError, FnshError } from "../base/errors.js";
import { hasControllingTerminal } from "../base/terminal.js";
import { exactCommand } from "../run/command/exact.js";
import { exitStatus } from "../run/exit-status.js";
import { randomName, temporaryFolders } from "../run/temporary.js";
import { within } from "../run/within.js";
import { Guardian } from "../run/workers/guardian.js";
import { writeClients } from "./folder.js";
import { FOLDER_VARIABLE, type HostReport } from "./host.js";
import { prepareShell } from "./shells/prepare.js";

export interface SessionOptions {
  /** Node's arguments for the process that holds the application. */
  readonly hostArguments: readonly string[];
  readonly shell?: string;
  readonly command?: ByteString;
}

const SIGNALS = ["SIGINT", "SIGQUIT", "SIGTERM", "SIGHUP"] as const;
/** A script gets this long to react to its application's end. */
const SCRIPT_GRACE_MS = 2000;

/**
 * Runs an app shell, and gives the shell's status. The application has a process and a session of its own, so Ctrl-C
 * never reaches it, and we are still here to clean up however it ends. If we are killed, the guardian does that.
 */
export async function runSession({ hostArguments, shell: named, command }: SessionOptions): Promise<number> {
  const guardian = new Guardian();
  const folder = `${temporaryFolders()[0]}/fnsh-${randomName()}`;
  guardian.removeAtEnd(folder);
  let shell: ChildProcess | undefined;
  let signalled: (status: number) => void = () => {};
  const stopped = new Promise<number>((resolve) => (signalled = resolve));
  const isKeySignal = (signal: string): boolean =>
    shell !== undefined && (signal === "SIGINT" || signal === "SIGQUIT") && hasControllingTerminal();
  const onSignal = (signal: NodeJS.Signals): unknown => isKeySignal(signal) || signalled(exitStatus(null, signal));
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    makeFolder(folder);
    const host = spawn(process.execPath, hostArguments, {
      detached: true,
      env: { ...process.env, [FOLDER_VARIABLE]: folder },
      stdio: ["ignore", "inherit", "inherit", "ipc"],
    });
    guardian.watch(`${host.pid}:`);
    const hostEnded = ended(host);
    const report = await Promise.race([readReport(host, hostEnded), stopped]);
    if (typeof report === "number") return report;
    const { name } = report;
    const chosen =
      named ?? (process.env[`${name.toUpperCase().replace(/\W/g, "_")}_SHELL`] || process.env.SHELL || "sh");
    prepareShell({ folder, name, commands: writeClients(folder, name, report.commands), shell: chosen });

    const [program, ...args] = exactCommand(
      [fromText(`${folder}/shell`), ...(command === undefined ? [] : ["-c", command])],
      new Map(),
    );
    shell = spawn(program, args, { stdio: "inherit" });
    guardian.hangUpAtEnd(shell.pid);
    const shellEnded = ended(shell);
    const status = await Promise.race([shellEnded, stopped, hostEnded.then(() => undefined)]);
    if (status === undefined) {
      // A new command then fails at once, and does not wait on a pipe that nobody holds.
      renameSync(`${folder}/channels`, `${folder}/closed`);
      writeSync(2, `fnsh: the application ${name} has ended, with status ${await hostEnded}\n`);
      if (command !== undefined && (await within(SCRIPT_GRACE_MS, shellEnded)))
        return (await shellEnded) || (await hostEnded);
    }
    if (shell.exitCode === null && shell.signalCode === null) {
      // An interactive shell ignores SIGTERM; on SIGHUP it saves its history and tells its jobs.
      if (command === undefined && shell.kill("SIGHUP")) await within(SCRIPT_GRACE_MS, shellEnded);
      await guardian.end(`${shell.pid}:`);
    }
    return status ?? ((await hostEnded) || 1);
  } finally {
    guardian.hangUpAtEnd(undefined);
    await guardian.dismiss();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}

function makeFolder(folder: string): void {
  try {
    mkdirSync(folder, { mode: 0o700 });
  } catch (error) {
    throw new FnshError(`cannot make the private folder ${folder}: ${describeError(error)}`);
  }
}

function ended(child: ChildProcess): Promise<number> {
  return new Promise((resolve) =>
    child.on("exit", (code, signal) => resolve(exitStatus(code, signal))).on("error", () => resolve(127)),
  );
}

function readReport(host: ChildProcess, hostEnded: Promise<number>): Promise<Exclude<HostReport, { problem: string }>> {
  return new Promise((resolve, reject) => {
    host.once("message", (report: HostReport) =>
      "problem" in report ? reject(new FnshError(report.problem, report.status)) : resolve(report),
    );
    hostEnded.then((status) =>
      reject(new FnshError(`the application ended before it was ready, with status ${status}`, status || 1)),
    );
  });
}
