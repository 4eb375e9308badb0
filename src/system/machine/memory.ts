import { spawnSync } from "node:child_process";
import { cgroupFolders } from "./cgroups.js";
import { type Read, readIfThere } from "./read.js";

/** For each version of control groups: the files of the limits and the use, and the caches that a group would give up. */
const GROUP_FILES = [
  {
    // Past memory.high a group is throttled until it has shrunk.
    limits: ["memory.max", "memory.high"],
    used: "memory.current",
    reclaimable: /^(?:(?:in)?active_file|slab_reclaimable) (\d+)/gm,
  },
  {
    limits: ["memory.limit_in_bytes"],
    used: "memory.usage_in_bytes",
    reclaimable: /^total_(?:in)?active_file (\d+)/gm,
  },
];

/** Asking macOS takes a program's start, which is too much for each item. */
const VM_STAT_KEPT_MS = 100;

/** Its result gives the bytes that a new program could have without swapping, within every control group round us. */
export function memoryGauge(read: Read = readIfThere, vmStat: () => string = recentVmStat()): () => number {
  const folders = cgroupFolders("memory", read);
  return () => Math.min(availableInMachine(read, vmStat), ...folders.map((folder) => availableInGroup(folder, read)));
}

function availableInMachine(read: Read, vmStat: () => string): number {
  const kilobytes = /^MemAvailable: *(\d+)/m.exec(read("/proc/meminfo"))?.[1];
  if (kilobytes !== undefined) return 1024 * Number(kilobytes);
  // On macOS, Node counts only the free pages, of which a machine in use keeps few.
  const pages = vmStat();
  const pageBytes = /page size of (\d+) bytes/.exec(pages)?.[1];
  if (pageBytes === undefined) return process.availableMemory?.() ?? Infinity;
  return Number(pageBytes) * sumOf(/^Pages (?:free|inactive|speculative): *(\d+)/gm, pages);
}

function availableInGroup(folder: string, read: Read): number {
  for (const { limits, used, reclaimable } of GROUP_FILES) {
    const set = limits.map((name) => Number.parseInt(read(`${folder}/${name}`), 10)).filter((bytes) => bytes >= 0);
    if (set.length === 0) continue;
    return Math.min(...set) - Number(read(`${folder}/${used}`)) + sumOf(reclaimable, read(`${folder}/memory.stat`));
  }
  return Infinity;
}

function sumOf(lines: RegExp, text: string): number {
  return [...text.matchAll(lines)].reduce((sum, [, number]) => sum + Number(number), 0);
}

function recentVmStat(): () => string {
  let [text, askedAt] = ["", -Infinity];
  return () => {
    if (performance.now() - askedAt < VM_STAT_KEPT_MS) return text;
    const env = { PATH: `/usr/bin:${process.env.PATH ?? ""}` };
    text = spawnSync("vm_stat", { env, encoding: "latin1", timeout: 2000 }).stdout ?? "";
    askedAt = performance.now();
    return text;
  };
}
