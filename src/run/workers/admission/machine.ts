import { readFileSync } from "node:fs";
import { dirname } from "node:path";

/** The files of a control group that give its limit and its use, and the line for the cache that it would give up. */
const GROUP_FILES = [
  { line: /^0::(.*)$/m, root: "/sys/fs/cgroup", limit: "memory.max", used: "memory.current", cache: "inactive_file" },
  {
    line: /^\d+:memory:(.*)$/m,
    root: "/sys/fs/cgroup/memory",
    limit: "memory.limit_in_bytes",
    used: "memory.usage_in_bytes",
    cache: "total_inactive_file",
  },
];

type Read = (path: string) => string;

function readIfThere(path: string): string {
  try {
    return readFileSync(path, "latin1");
  } catch {
    return "";
  }
}

/** The bytes that a new program could have without swapping, within the limit of every control group round us. */
export function availableMemory(read: Read = readIfThere): number {
  const kilobytes = /^MemAvailable: *(\d+)/m.exec(read("/proc/meminfo"))?.[1];
  let least = kilobytes === undefined ? (process.availableMemory?.() ?? Infinity) : 1024 * Number(kilobytes);
  const groups = read("/proc/self/cgroup");
  for (const { line, root, limit, used, cache } of GROUP_FILES) {
    for (let group = line.exec(groups)?.[1]; group; group = group === "/" ? undefined : dirname(group)) {
      const folder = `${root}${group === "/" ? "" : group}`;
      const most = Number.parseInt(read(`${folder}/${limit}`), 10);
      if (Number.isNaN(most)) continue;
      const cached = new RegExp(`^${cache} (\\d+)`, "m").exec(read(`${folder}/memory.stat`))?.[1] ?? 0;
      least = Math.min(least, most - Number(read(`${folder}/${used}`)) + Number(cached));
    }
  }
  return least;
}

/** The average of a minute lags, so the other threads that can run right now count if they are more. */
export function currentLoad(average: number, read: Read = readIfThere): number {
  return Math.max(average, Number(/ (\d+)\//.exec(read("/proc/loadavg"))?.[1] ?? 0) - 1);
}
