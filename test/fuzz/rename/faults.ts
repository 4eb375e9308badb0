import { vi } from "vitest";

// Stands between the code and the real disk, to kill it at any call, or to take a name just before it is used.

export const faults = {
  way: "oneCall" as "oneCall" | "link" | "placeholder",
  /** From this call on nothing reaches the disk, as after SIGKILL. */
  diesAt: Number.POSITIVE_INFINITY,
  calls: 0,
  beforeRename: undefined as ((to: string) => void) | undefined,
};

export function mortal(call) {
  return (...args) => {
    if (faults.calls++ >= faults.diesAt) throw new Error("killed");
    return call(...args);
  };
}

export function mortalFileSystem(fs) {
  const names = ["mkdir", "rmdir", "rename", "link", "unlink", "rm", "write", "writeFile", "open"];
  const changed = Object.fromEntries(names.map((name) => [`${name}Sync`, mortal(fs[`${name}Sync`])]));
  const linkSync = (...args) => {
    if (faults.way === "placeholder") throw Object.assign(new Error("no hard links here"), { code: "EPERM" });
    return changed.linkSync(...args);
  };
  // A kill loses nothing that has been written, so the wait would add only time.
  return { ...fs, ...changed, linkSync, fsyncSync() {} };
}

export const realFileSystem = await vi.importActual<typeof import("node:fs")>("node:fs");
