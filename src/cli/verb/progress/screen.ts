import { execFileSync } from "node:child_process";
import { fstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { basename } from "node:path";
import { errorCode } from "../../../base/errors.js";

const USUAL_WIDTH = 80;
const USUAL_HEIGHT = 24;
/** These may read their keys from the terminal of stderr, without opening /dev/tty. */
const PAGERS = ["less", "more", "most", "pager"];
/** Where open files cannot be seen, these are taken to be asking for a password. */
const ASKERS = ["sudo", "su", "doas"];

interface Process {
  readonly id: number;
  readonly name: string;
  readonly parent: number;
  readonly group: number;
  /** The group that has its terminal, or less than 1 without one. */
  readonly foreground: number;
}

/**
 * What else needs the terminal. It is "taken" by the shell in front of a background job, by a pager, or by a lambda
 * that asks for a password, and "shared" with a later stage of the pipeline that prints there.
 */
export function screenUse(): "free" | "shared" | "taken" {
  const stdout = fstatSync(1);
  const isPiped = stdout.isFIFO() || stdout.isSocket();
  const self = readProcess(process.pid);
  if (!self) return screenUseByPs(isPiped);
  if (self.foreground > 0 && self.foreground !== self.group) return "taken";
  const all = readdirSync("/proc").flatMap((name) => (/^\d/.test(name) && readProcess(Number(name))) || []);
  const stages = all.filter(({ id, group }) => group === self.group && id !== self.id && id !== self.parent);
  if ([...stages, ...descendantsOf(self, all)].some(holdsTerminal)) return "taken";
  const printing = isPiped ? stages.filter(printsFromPipe) : [];
  if (printing.some(({ name }) => PAGERS.includes(name))) return "taken";
  return printing.length > 0 ? "shared" : "free";
}

export function terminalSize(): { columns: number; rows: number } {
  return { columns: process.stderr.columns || USUAL_WIDTH, rows: process.stderr.rows || USUAL_HEIGHT };
}

function readProcess(id: number): Process | undefined {
  try {
    const stat = readFileSync(`/proc/${id}/stat`, "latin1");
    const [, parent, group, , , foreground] = stat.slice(stat.lastIndexOf(")") + 2).split(" ", 6);
    const name = stat.slice(stat.indexOf("(") + 1, stat.lastIndexOf(")"));
    return { id, name, parent: Number(parent), group: Number(group), foreground: Number(foreground) };
  } catch {
    return undefined;
  }
}

function descendantsOf(ancestor: Process, all: readonly Process[]): Process[] {
  return all.filter(({ parent }) => parent === ancestor.id).flatMap((child) => [child, ...descendantsOf(child, all)]);
}

function holdsTerminal({ id, foreground }: Process): boolean {
  try {
    return readdirSync(`/proc/${id}/fd`).some((descriptor) => targetOf(id, descriptor) === "/dev/tty");
  } catch (error) {
    // The files of a program such as sudo are hidden, and it may well be asking.
    return errorCode(error) === "EACCES" && foreground > 0;
  }
}

function printsFromPipe({ id }: Process): boolean {
  return /^(pipe|socket):/.test(targetOf(id, "0")) && /^\/dev\/(pts|tty)/.test(targetOf(id, "1"));
}

function targetOf(id: number, descriptor: string): string {
  try {
    return readlinkSync(`/proc/${id}/fd/${descriptor}`);
  } catch {
    return "";
  }
}

/** For systems without /proc, where only a program's name says what it does with the terminal. */
function screenUseByPs(isPiped: boolean): ReturnType<typeof screenUse> {
  const all = listProcessesByPs();
  const self = all.find(({ id }) => id === process.pid);
  if (!self || (self.foreground > 0 && self.foreground !== self.group)) return "taken";
  const names = all.filter(({ id, group }) => group === self.group && id !== self.parent).map(({ name }) => name);
  if (names.some((name) => PAGERS.includes(name) || ASKERS.includes(name))) return "taken";
  return isPiped ? "shared" : "free";
}

function listProcessesByPs(): Process[] {
  try {
    const columns = ["pid", "ppid", "pgid", "tpgid", "comm"].flatMap((column) => ["-o", `${column}=`]);
    const rows = execFileSync("ps", ["-A", "-ww", ...columns], { stdio: "pipe", encoding: "latin1" });
    return [...rows.matchAll(/^ *(\d+) +(\d+) +(\d+) +(-?\d+) +(.*)$/gm)].map((row) => {
      const [id, parent, group, foreground] = row.slice(1, 5).map(Number);
      return { id, parent, group, foreground, name: basename(row[5]) };
    });
  } catch {
    return [];
  }
}
