import type { BigIntStats } from "node:fs";
import type { ByteString } from "../../base/bytes.js";
import { NumberSet } from "./number-set.js";
import { LONGEST_PATH, Places, statsOf } from "./places.js";

/**
 * The files that the items so far read. They are known by identity, so that no link and no other spelling hides one, and
 * by place, since an editor or another run may put a new file there, even where there was none just now.
 */
export class Inputs {
  readonly places = new Places();
  hasFolders = false;
  /** By device. */
  private readonly inodes = new Map<number, NumberSet>();
  private readonly placeKeys = new NumberSet();

  /** Gives the file's date, if there is such a file. */
  add(path: ByteString): number | undefined {
    if (path.length > LONGEST_PATH) return undefined;
    this.placeKeys.add(this.places.keyOf(path));
    const stats = statsOf(path);
    if (!stats) return undefined;
    this.hasFolders ||= stats.isDirectory();
    if (!this.inodes.has(stats.dev)) this.inodes.set(stats.dev, new NumberSet());
    this.inodes.get(stats.dev)?.add(stats.ino);
    return stats.mtimeMs;
  }

  has(place: ByteString, { dev, ino }: BigIntStats): boolean {
    return this.inodes.get(Number(dev))?.has(Number(ino)) || this.placeKeys.has(this.places.keyOf(place));
  }
}
