import { readFileSync, readlinkSync } from "node:fs";
import { hostname } from "node:os";
import { errorCode } from "../base/errors.js";

/** An id is used again, so where /proc tells it, the time of the start goes with it. */
export type ProcessName = readonly [pid: number, startedAt?: string];

const STATE = 0;
const PARENT = 1;
const STARTED_AT = 19;

let machine: string | undefined;
const names = new Map<number, ProcessName>();

/** The same for all who mean the same processes by the same ids. */
export function thisMachine(): string {
  try {
    machine ??= `${readFileSync("/proc/sys/kernel/random/boot_id", "latin1").trim()} ${readlinkSync("/proc/self/ns/pid")}`;
  } catch {
    machine = hostname();
  }
  return machine;
}

export function nameOfProcess(pid: number): ProcessName {
  const startedAt = names.has(pid) ? undefined : statusOf(pid)?.[STARTED_AT];
  const name = names.get(pid) ?? (startedAt === undefined ? [pid] : [pid, startedAt]);
  names.set(pid, name);
  return name;
}

/** Nothing, if that cannot be told from here. */
export function isRunning([pid, startedAt]: ProcessName, where: string): boolean | undefined {
  if (where !== thisMachine() || !(pid > 0)) return undefined;
  const status = statusOf(pid);
  if (status && startedAt) return status[STARTED_AT] === startedAt && !/^[ZX]/.test(status[STATE]);
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (errorCode(error) === "ESRCH") return false;
  }
  return undefined;
}

export function isAncestor([pid, startedAt]: ProcessName): boolean {
  for (let above = process.ppid; above > 0; above = Number(statusOf(above)?.[PARENT]))
    if (above === pid) return statusOf(pid)?.[STARTED_AT] === startedAt;
  return false;
}

/** The fields that follow the program's name. */
function statusOf(pid: number): string[] | undefined {
  try {
    const line = readFileSync(`/proc/${pid}/stat`, "latin1");
    return line.slice(line.lastIndexOf(")") + 2).split(" ");
  } catch {
    return undefined;
  }
}
