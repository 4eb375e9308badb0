import type { ByteString } from "../../base/bytes.js";
import { Places, statsOf } from "./places.js";

/** The files that the items so far read, by identity, so that no link and no other spelling hides one. */
export class Inputs {
  readonly places = new Places();
  hasFolders = false;
  /** By device. */
  private readonly inodes = new Map<number, Set<number>>();

  /** Gives the file's date, if there is such a file. */
  add(path: ByteString): number | undefined {
    const stats = statsOf(path);
    if (!stats) return undefined;
    this.hasFolders ||= stats.isDirectory();
    if (!this.inodes.get(stats.dev)?.add(stats.ino)) this.inodes.set(stats.dev, new Set([stats.ino]));
    return stats.mtimeMs;
  }

  has(device: number, inode: number): boolean {
    return this.inodes.get(device)?.has(inode) ?? false;
  }
}
