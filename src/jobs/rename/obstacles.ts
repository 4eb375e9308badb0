import { accessSync, constants, lstatSync, readFileSync, type Stats, statSync } from "node:fs";
import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { describeError, errorCode } from "../../base/errors.js";
import { systemPath } from "../../system/no-replace.js";
import { isToBeMade } from "./destinations.js";
import { type Entry, entryStats, Folder } from "./entries.js";

/** Every file system in use takes a name of this many bytes. About a longer one, the disk is asked. */
const SAFE_NAME_BYTES = 128;
const STICKY = 0o1000;

interface Traits {
  readonly stats: Stats;
  /** Why it cannot be written. */
  readonly refusal: string | undefined;
  readonly mountPoint: ByteString;
}

/** Foresees why the system would refuse a move. */
export class Obstacles {
  private readonly traits = new Map<Folder, Traits>();
  private readonly mountPoints = readMountPoints();
  private readonly user = process.geteuid?.() ?? 0;

  to(entry: Entry, folder: Folder, name: ByteString): string | undefined {
    try {
      const target = folder.nearestOnDisk;
      if (name.length > SAFE_NAME_BYTES && isTooLong(target.diskPathOf(name))) return "the name is too long";
      return this.traitsOf(target).refusal ?? (isToBeMade(entry) ? undefined : this.toLeaving(entry, folder));
    } catch (error) {
      return describeError(error);
    }
  }

  private toLeaving(entry: Entry, folder: Folder): string | undefined {
    const parent = (entry.parent as Folder).nearestOnDisk;
    const [source, target] = [this.traitsOf(parent), this.traitsOf(folder.nearestOnDisk)];
    if (source.refusal) return source.refusal;
    if (entry instanceof Folder && this.mountPoints.has(entry.realPath)) return "it is a mount point";
    if (source.stats.dev !== target.stats.dev || source.mountPoint !== target.mountPoint)
      return "the new name is on another file system";
    if (source.stats.mode & STICKY && this.user !== 0 && this.user !== source.stats.uid) {
      const owner = entryStats(parent.diskPathOf(entry.name))?.uid ?? this.user;
      if (owner !== this.user) return "it is another user's, in a folder where only the owner may rename it";
    }
    // Its own ".." has to change.
    return entry instanceof Folder && folder !== entry.parent ? this.traitsOf(entry).refusal : undefined;
  }

  private traitsOf(folder: Folder): Traits {
    let traits = this.traits.get(folder);
    if (!traits) {
      const path = folder.diskPath as ByteString;
      let mountPoint = folder.realPath;
      while (mountPoint !== "" && !this.mountPoints.has(mountPoint))
        mountPoint = mountPoint.slice(0, mountPoint.lastIndexOf("/"));
      traits = { stats: statSync(systemPath(path)), refusal: refusalToWrite(path), mountPoint };
      this.traits.set(folder, traits);
    }
    return traits;
  }
}

function refusalToWrite(folder: ByteString): string | undefined {
  try {
    accessSync(systemPath(folder), constants.W_OK | constants.X_OK);
    return undefined;
  } catch (error) {
    return `cannot write in the folder ${show(folder)}: ${describeError(error)}`;
  }
}

function isTooLong(path: ByteString): boolean {
  try {
    lstatSync(systemPath(path), { throwIfNoEntry: false });
    return false;
  } catch (error) {
    return errorCode(error) === "ENAMETOOLONG";
  }
}

/** Linux renames nothing between two mounts, even of one device. */
function readMountPoints(): Set<ByteString> {
  const unescaped = (path: string): ByteString =>
    path.replace(/\\(\d{3})/g, (_, octal) => String.fromCharCode(Number.parseInt(octal, 8)));
  try {
    const lines = readFileSync("/proc/self/mountinfo", "latin1").trimEnd().split("\n");
    return new Set(lines.map((line) => unescaped(line.split(" ")[4])));
  } catch {
    return new Set();
  }
}
