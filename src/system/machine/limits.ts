import { spawnSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";

export interface Room {
  readonly workers: number;
  /** Why no more fit. */
  readonly reason: string;
}

/** For the guardian, a start under way, the input, the log and the spool. */
const DESCRIPTORS_SET_ASIDE = 18;
/** A worker, a subshell and a pipeline of three. Set aside: the guardian and its tools, and threads that Node starts late. */
const PROCESSES = { each: 5, eachLaunched: 10, setAside: 10 };

/** How many workers the limits of this process leave room for, if that is fewer than `wanted`. */
export function roomUnderLimits(wanted: number, descriptorsEach: number, areLaunched: boolean): Room | undefined {
  if (wanted === 1) return undefined;
  const [descriptors, processes] = readLimits();
  const each = areLaunched ? PROCESSES.eachLaunched : PROCESSES.each;
  const byDescriptors = (descriptors - list("/dev/fd").length - DESCRIPTORS_SET_ASIDE) / descriptorsEach;
  const byProcesses = spareProcesses(processes - PROCESSES.setAside, wanted * each) / each;
  const workers = Math.max(1, Math.floor(Math.min(byDescriptors, byProcesses)));
  if (workers >= wanted) return undefined;
  const limit =
    byDescriptors < byProcesses ? `${descriptors} open files (ulimit -n)` : `${processes} processes (ulimit -u)`;
  return { workers, reason: `the limit is ${limit}` };
}

function readLimits(): number[] {
  const table = read("/proc/self/limits");
  const limits = table
    ? [/^Max open files +(\d+)/m, /^Max processes +(\d+)/m].map((row) => row.exec(table)?.[1])
    : outputOf("/bin/sh", ["-c", "ulimit -n; ulimit -u || ulimit -p"]).split("\n");
  return [limits[0], limits[1]].map((limit) => Number(limit) || Infinity);
}

/** The limit is on all of a user's processes and threads, and does not bind root. */
function spareProcesses(limit: number, enough: number): number {
  const user = process.getuid?.();
  if (!user || limit === Infinity) return Infinity;
  // Everybody's count takes one read, and mostly settles it.
  const everybody = Number(/\/(\d+)/.exec(read("/proc/loadavg"))?.[1]);
  if (everybody > 0 && limit - everybody >= enough) return enough;
  const pids = list("/proc").filter((name) => /^\d/.test(name));
  if (pids.length === 0) return limit - outputOf("ps", ["-U", `${user}`, "-o", "pid="]).split("\n").length;
  const threads = new RegExp(`^Uid:\\s+${user}\\s.*^Threads:\\s+(\\d+)`, "ms");
  return pids.reduce((spare, pid) => spare - Number(threads.exec(read(`/proc/${pid}/status`))?.[1] ?? 0), limit);
}

function outputOf(program: string, args: readonly string[]): string {
  return spawnSync(program, args, { encoding: "latin1" }).stdout ?? "";
}

function read(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}

function list(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
