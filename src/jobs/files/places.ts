import { realpathSync, type Stats, statSync } from "node:fs";
import { type ByteString, isAscii, toBuffer } from "../../base/bytes.js";
import { FNV_START, fnvStep } from "./fnv.js";
import { ignoresCase, withoutCase } from "./letter-case.js";

export const LONGEST_PATH = 4096;
const MOST_FOLDERS = 20_000;

interface Folder {
  readonly place: ByteString;
  readonly ignoresCase: boolean;
}

/** Gives each file one name, however its path is spelled and whether or not it exists yet. */
export class Places {
  private readonly folders = new Map<ByteString, Folder>();
  private readonly ignoresCaseByDevice = new Map<number, boolean | undefined>();

  of(path: ByteString): ByteString {
    return within(this.folderOf(path), path);
  }

  /** For comparing only: letter case counts just where the disk heeds it. */
  foldedOf(path: ByteString): ByteString {
    const folder = this.folderOf(path);
    return folder.ignoresCase ? withoutCase(within(folder, path)) : within(folder, path);
  }

  /** A hash of 53 bits, for sets in which a false match costs no more than a needless copy or run. */
  keyOf(path: ByteString): number {
    const place = this.foldedOf(path);
    let low = FNV_START;
    let high = 0;
    for (let at = 0; at < place.length; at++) {
      low = fnvStep(low, place.charCodeAt(at));
      high = Math.imul(high ^ (high >>> 15) ^ low, 0x2c1b3c6d);
    }
    return (high >>> 11) * 2 ** 32 + (low >>> 0);
  }

  private folderOf(file: ByteString): Folder {
    const slash = file.lastIndexOf("/");
    const path = slash < 0 ? "." : file.slice(0, slash);
    let folder = this.folders.get(path);
    if (!folder) {
      folder = this.examine(path);
      if (this.folders.size >= MOST_FOLDERS) this.folders.clear();
      this.folders.set(path, folder);
    }
    return folder;
  }

  /** A folder that is empty, or yet to be made, is taken to treat letter case as its parent does. */
  private examine(path: ByteString): Folder {
    const stats = statsOf(path || "/");
    const real = stats && realPath(path || "/");
    const isTop = path === "" || path === ".";
    const place = real ?? (isTop ? path : this.of(path));
    const probed = stats && (this.ignoresCaseByDevice.get(stats.dev) ?? ignoresCase(path || "/"));
    if (stats) this.ignoresCaseByDevice.set(stats.dev, probed);
    return { place, ignoresCase: probed ?? (!isTop && this.folderOf(path).ignoresCase) };
  }
}

function within({ place }: Folder, path: ByteString): ByteString {
  const name = path.slice(path.lastIndexOf("/") + 1);
  if (name === "..") return place.slice(0, Math.max(0, place.lastIndexOf("/")));
  return name === "" || name === "." ? place : `${place}/${name}`;
}

export function realPath(path: ByteString): ByteString | undefined {
  try {
    return realpathSync.native(toBuffer(path), "latin1").replace(/^\/$/, "");
  } catch {
    return undefined;
  }
}

/** Links are followed. A parameter may be any text, so every error means that there is no such file. */
export function statsOf(path: ByteString): Stats | undefined {
  try {
    return statSync(isAscii(path) ? path : toBuffer(path), { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
