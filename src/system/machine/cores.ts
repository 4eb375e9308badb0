import { availableParallelism } from "node:os";
import { cgroupFolders } from "./cgroups.js";
import { type Read, readIfThere } from "./read.js";

/** The cores that we may run on, or fewer under a CPU quota. Node 20 ignores quotas; later ones round down, as this does. */
export function usableCores(read: Read = readIfThere, cores: number = availableParallelism()): number {
  const quotas = cgroupFolders("cpu", read).map((folder) => quotaIn(folder, read));
  return Math.max(1, Math.floor(Math.min(cores, ...quotas)));
}

/** The average of a minute lags, so the other threads that can run right now count if they are more. */
export function currentLoad(average: number, read: Read = readIfThere): number {
  return Math.max(average, Number(/ (\d+)\//.exec(read("/proc/loadavg"))?.[1] ?? 0) - 1);
}

/** In cores. A group with no quota says "max" in version 2, and -1 in version 1. */
function quotaIn(folder: string, read: Read): number {
  const text =
    read(`${folder}/cpu.max`) || `${read(`${folder}/cpu.cfs_quota_us`)} ${read(`${folder}/cpu.cfs_period_us`)}`;
  const [quota, period] = text.split(/\s+/).map(Number);
  return quota > 0 && period > 0 ? quota / period : Infinity;
}
