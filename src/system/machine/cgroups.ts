import type { Read } from "./read.js";

const USUAL_PLACE = "/sys/fs/cgroup";

interface Mount {
  /** The group that is seen at `folder`. A container often sees only its own. */
  readonly group: string;
  readonly folder: string;
}

/**
 * The folders of our control group and of each group above it, since the limits of all of them hold.
 * They may be of version 1 or 2, whose files have different names, and some may not exist.
 */
export function cgroupFolders(controller: "cpu" | "memory", read: Read): string[] {
  const mountInfo = read("/proc/self/mountinfo");
  const folders = new Set<string>();
  for (const [, controllers, group] of read("/proc/self/cgroup").matchAll(/^\d+:([^:\n]*):(\/.*)$/gm)) {
    // Version 2 has one hierarchy, and names no controllers.
    const name = controllers === "" ? undefined : controller;
    if (name && !controllers.split(",").includes(name)) continue;
    const usual = { group: "/", folder: name ? `${USUAL_PLACE}/${name}` : USUAL_PLACE };
    for (const mount of [usual, ...mountsOf(name, mountInfo)])
      for (const folder of foldersDownTo(group, mount)) folders.add(folder);
  }
  return [...folders];
}

function mountsOf(controller: string | undefined, mountInfo: string): Mount[] {
  return [...mountInfo.matchAll(/^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm)]
    .filter(([, , , type, options]) => (controller ? options.split(",").includes(controller) : type === "cgroup2"))
    .map(([, group, folder]) => ({ group: withoutEscapes(group), folder: withoutEscapes(folder) }));
}

function foldersDownTo(group: string, mount: Mount): string[] {
  const [ours, top] = [group, mount.group].map((path) => path.split("/").filter(Boolean));
  const below = ours.slice(top.length);
  // A group outside our namespace starts with "..", and the limits that we can see are not its own.
  if (top.some((name, depth) => ours[depth] !== name) || below.includes("..")) return [];
  return [mount.folder, ...below.map((_, depth) => [mount.folder, ...below.slice(0, depth + 1)].join("/"))];
}

function withoutEscapes(field: string): string {
  return field.replace(/\\([0-7]{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
}
