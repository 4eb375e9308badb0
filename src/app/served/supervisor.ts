import { spawn } from "node:child_process";
import { existsSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { describeError, FnshError, UsageError } from "../../base/errors.js";
import { Guardian } from "../../system/guardian.js";
import { nodeProcesses } from "../../system/node-processes.js";
import { writeClients } from "../folder.js";
import { ended, type HostProcess, makeFolder, readReport, startHost } from "../host-process.js";
import { prepareShell } from "../shells/prepare.js";
import { type About, Registry, type Served } from "./registry.js";

const SUPERVISING = "__fnsh_app_supervisor";
const STOP_MS = 10_000;
const KEPT_LOG = 2000;

export interface Wanted extends Pick<About, "source" | "identity"> {
  /** Node's arguments, for the supervisor and for the process that holds the application. */
  readonly hostArguments: readonly string[];
  readonly shell?: string;
}

export function isSupervisor(): boolean {
  return process.env[SUPERVISING] !== undefined;
}

/** Gives the folder of the application's commands, once it is ready. */
export async function startServing(wanted: Wanted): Promise<string> {
  const running = new Registry().all().find(({ identity }) => identity === wanted.identity);
  if (running) return running.commandFolder;
  const supervisor = spawn(process.execPath, wanted.hostArguments, {
    detached: true,
    env: { ...process.env, [SUPERVISING]: "1" },
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  return (await readReport<Served>(supervisor, ended(supervisor))).commandFolder;
}

/** Holds the application until it ends or is stopped. If we are killed, the guardian cleans up. */
export async function supervise({ hostArguments, source, identity, shell }: Wanted): Promise<number> {
  delete process.env[SUPERVISING];
  const tell = (report: object): Promise<unknown> => new Promise((resolve) => process.send?.(report, resolve));
  const registry = new Registry();
  const folder = registry.newFolder();
  const guardian = new Guardian(nodeProcesses);
  guardian.removeAtEnd(folder);
  const stopped = new Promise<void>((resolve) =>
    ["SIGTERM", "SIGINT", "SIGHUP"].map((name) => process.on(name, resolve)),
  );
  // Whoever asked for it may be interrupted before it is ready.
  const abandoned = new Promise<void>((resolve) => process.once("disconnect", resolve));
  let host: HostProcess | undefined;
  const cleanUp = async (): Promise<void> => {
    await host?.close();
    await guardian.dismiss();
  };
  try {
    makeFolder(folder);
    const log = openSync(`${folder}/log`, "a");
    host = startHost(hostArguments, folder, guardian, log);
    const report = await Promise.race([host.ready, stopped, abandoned]);
    if (!report) return 1;
    const { name, commands } = report;
    const about: About = { name, commands, source, identity, pid: process.pid };
    const free = writeClients(folder, name, commands, host.pid);
    prepareShell({ folder, name, commands: free, shell });
    writeFileSync(`${folder}/about`, JSON.stringify(about));
    const holder = await registry.claim(name, folder);
    if (holder.identity !== identity)
      throw new UsageError(`${name} is already served from ${holder.source}; stop it, or give this one another --name`);
    await tell(holder);
    if (holder.folder !== folder) return 0;
    registry.setLastWords(name, undefined);
    const status = await Promise.race([host.ended, stopped]);
    if (typeof status === "number" && status !== 0)
      registry.setLastWords(name, `it ended with status ${status}${endOfLog(folder)}`);
    registry.release(name, folder);
    return 0;
  } catch (error) {
    const problem = `${describeError(error)}${endOfLog(folder)}`;
    await cleanUp();
    await tell({ problem, status: (error as FnshError).status ?? 1 });
    return 1;
  } finally {
    await cleanUp();
  }
}

/** What the application last printed, after a line break. */
function endOfLog(folder: string): string {
  const said = existsSync(`${folder}/log`) ? readFileSync(`${folder}/log`, "utf8").slice(-KEPT_LOG).trim() : "";
  return said && `\n${said}`;
}

/** Returns when it has gone. */
export async function stopServing({ name, pid, folder }: Served): Promise<void> {
  process.kill(pid, "SIGTERM");
  for (const start = Date.now(); existsSync(folder); await sleep(10))
    if (Date.now() - start > STOP_MS) throw new FnshError(`${name} has not stopped; its process is ${pid}`);
}
