import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { currentLoad, usableCores } from "../../src/system/machine/cores.js";
import { memoryGauge } from "../../src/system/machine/memory.js";
import { scripts } from "../support/index.js";

const machine = (files: Record<string, string>) => (path: string) => files[path] ?? "";
const GROUPS = "/sys/fs/cgroup";
const inGroup = (line: string, mounts = "") => ({ "/proc/self/cgroup": `${line}\n`, "/proc/self/mountinfo": mounts });
const quota = (folder: string, microseconds: number) => ({
  [`${folder}/cpu.cfs_quota_us`]: `${microseconds}\n`,
  [`${folder}/cpu.cfs_period_us`]: "100000\n",
});

test.each([
  ["no control groups", {}, 16],
  ["no quota", { ...inGroup("0::/"), [`${GROUPS}/cpu.max`]: "max 100000\n" }, 16],
  ["a quota of 2.5", { ...inGroup("0::/"), [`${GROUPS}/cpu.max`]: "125000 50000\n" }, 2],
  ["a quota below 1", { ...inGroup("0::/"), [`${GROUPS}/cpu.max`]: "10000 100000\n" }, 1],
  ["a quota above the cores", { ...inGroup("0::/"), [`${GROUPS}/cpu.max`]: "6400000 100000\n" }, 16],
  [
    "a smaller quota further up",
    { ...inGroup("0::/a/b:c/d"), [`${GROUPS}/a/b:c/d/cpu.max`]: "8 1\n", [`${GROUPS}/a/b:c/cpu.max`]: "3 1\n" },
    3,
  ],
  ["a group outside our namespace", { ...inGroup("0::/../b"), [`${GROUPS}/cpu.max`]: "3 1\n" }, 16],
  ["version 1 with no quota", { ...inGroup("3:cpu,cpuacct:/"), ...quota(`${GROUPS}/cpu`, -1) }, 16],
  ["version 1 in a container", { ...inGroup("3:cpu,cpuacct:/docker/x"), ...quota(`${GROUPS}/cpu`, 400_000) }, 4],
  ["another controller's group", { ...inGroup("3:cpuset:/a\n2:cpu:/"), ...quota(`${GROUPS}/cpu/a`, 400_000) }, 16],
  [
    "a subgroup of a container, mounted elsewhere",
    {
      ...inGroup("3:cpu,cpuacct:/docker/x/y", "33 32 0:30 /docker/x /c\\040g ro master:9 - cgroup c rw,cpu,cpuacct\n"),
      ...quota("/c g/y", 500_000),
    },
    5,
  ],
  [
    "version 2, mounted elsewhere",
    { ...inGroup("0::/a", "42 32 0:39 / /two rw - cgroup2 cgroup2 rw\n"), "/two/a/cpu.max": "6 1\n" },
    6,
  ],
])("the usable cores of 16, with %s", (_, files, cores) => {
  expect(usableCores(machine(files), 16)).toBe(cores);
});

const fullGroup = {
  ...inGroup("0::/a/b"),
  [`${GROUPS}/a/b/memory.max`]: "max\n",
  [`${GROUPS}/a/memory.max`]: "5000\n",
  [`${GROUPS}/a/memory.high`]: "max\n",
  [`${GROUPS}/a/memory.current`]: "4000\n",
};

test.each([
  ["no limit", {}, 1_024_000],
  ["a limit further up", fullGroup, 1000],
  ["memory.high", { ...fullGroup, [`${GROUPS}/a/memory.high`]: "4200\n" }, 200],
  [
    "caches, but not shared memory",
    {
      ...fullGroup,
      [`${GROUPS}/a/memory.stat`]: "file 3000\nshmem 900\ninactive_file 100\nactive_file 2000\nslab_reclaimable 7\n",
    },
    3107,
  ],
  [
    "version 1",
    {
      ...inGroup("4:memory:/docker/x"),
      [`${GROUPS}/memory/memory.limit_in_bytes`]: "5000\n",
      [`${GROUPS}/memory/memory.usage_in_bytes`]: "4000\n",
      [`${GROUPS}/memory/memory.stat`]: "active_file 9\ntotal_inactive_file 100\ntotal_active_file 2000\n",
    },
    3100,
  ],
])("available memory, with %s", (_, files, bytes) => {
  expect(memoryGauge(machine({ "/proc/meminfo": "MemFree: 1 kB\nMemAvailable:    1000 kB\n", ...files }))()).toBe(
    bytes,
  );
});

test("on macOS, inactive pages are available too", () => {
  const vmStat = `Mach Virtual Memory Statistics: (page size of 16384 bytes)
Pages free:                                3.
Pages active:                           5000.
Pages inactive:                          200.
Pages speculative:                        10.
Pages wired down:                      70000.
`;
  expect(memoryGauge(machine({}), () => vmStat)()).toBe(213 * 16384);
});

test("the load is the average, or what runs now", () => {
  const read = machine({ "/proc/loadavg": "0.50 0.40 0.30 5/200 77\n" });
  expect([currentLoad(0.5, read), currentLoad(6, read)]).toEqual([4, 6]);
});

const canMount = spawnSync("unshare", ["-m", "true"]).status === 0;

describe.skipIf(!process.env.CI && !canMount)("in a control group made of plain files (needs root)", () => {
  const before = `mkdir group; echo 0::/ >self
    inside() { unshare -m sh -c 'mount --bind group ${GROUPS} && mount --bind self /proc/$$/cgroup && exec "$@"' sh "$@"; }`;
  scripts(
    [
      [
        "a share of the cores is one of the quota",
        `echo 100000 100000 >group/cpu.max; inside fnsh each -j 200% 'sleep 0.3; echo $FNSH_SLOT; : $1' a b c d | sort -u`,
        "1\n2",
      ],
      [
        "--memfree runs items side by side where the cache fills the limit",
        `echo 900000000 | tee group/memory.max >group/memory.current; echo active_file 800000000 >group/memory.stat
         inside fnsh each -j2 --memfree 100M --timeout 10s 'touch $1; until [ -e a -a -e b ]; do sleep 0.05; done' a b; echo $?`,
        "0",
      ],
    ],
    { before, programs: ["unshare", "mount"] },
  );
});
