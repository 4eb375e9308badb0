import type { ChildProcess } from "node:child_process";
import { renameSync, writeSync } from "node:fs";
import type { ByteString } from "../base/bytes.js";
import { hasControllingTerminal } from "../base/terminal.js";
import { within } from "../run/within.js";
import { exitStatus } from "../system/exit-status.js";
import { Guardian } from "../system/guardian.js";
import { nodeProcesses } from "../system/node-processes.js";
import { randomName, temporaryFolders } from "../system/temporary.js";
import { writeClients } from "./folder.js";
import { ended, type HostProcess, makeFolder, startHost } from "./host-process.js";
import { prepareShell, startShell } from "./shells/prepare.js";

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
  const guardian = new Guardian(nodeProcesses);
  const folder = `${temporaryFolders()[0]}/fnsh-${randomName()}`;
  guardian.removeAtEnd(folder);
  let shell: ChildProcess | undefined;
  let host: HostProcess | undefined;
  let signalled: (status: number) => void = () => {};
  const stopped = new Promise<number>((resolve) => (signalled = resolve));
  const isKeySignal = (signal: string): boolean =>
    shell !== undefined && (signal === "SIGINT" || signal === "SIGQUIT") && hasControllingTerminal();
  const onSignal = (signal: NodeJS.Signals): unknown => isKeySignal(signal) || signalled(exitStatus(null, signal));
  for (const signal of SIGNALS) process.on(signal, onSignal);
  try {
    makeFolder(folder);
    host = startHost(hostArguments, folder, guardian, "inherit");
    const { ready, ended: hostEnded } = host;
    const report = await Promise.race([ready, stopped]);
    if (typeof report === "number") return report;
    const { name } = report;
    prepareShell({ folder, name, commands: writeClients(folder, name, report.commands), shell: named });
    shell = startShell(`${folder}/shell`, command);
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
    await host?.close();
    await guardian.dismiss();
    for (const signal of SIGNALS) process.off(signal, onSignal);
  }
}
