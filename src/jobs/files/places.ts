import { realpathSync, type Stats, statSync } from "node:fs";
import { type ByteString, isAscii, toBuffer } from "../../base/bytes.js";

export const LONGEST_PATH = 4096;
const MOST_FOLDERS = 20_000;

/** Gives each file one name, however its path is spelled and whether or not it exists yet. */
export class Places {
  private readonly folders = new Map<ByteString, ByteString>();

  of(path: ByteString): ByteString {
    const slash = path.lastIndexOf("/");
    const name = path.slice(slash + 1);
    const folder = this.ofFolder(slash < 0 ? "." : path.slice(0, slash));
    if (name === "..") return folder.slice(0, Math.max(0, folder.lastIndexOf("/")));
    return name === "" || name === "." ? folder : `${folder}/${name}`;
  }

  keyOf(path: ByteString): number {
    return keyOf(this.of(path));
  }

  private ofFolder(path: ByteString): ByteString {
    let place = this.folders.get(path);
    if (place === undefined) {
      place = path === "" ? "" : (realPath(path) ?? (path === "." ? path : this.of(path)));
      if (this.folders.size >= MOST_FOLDERS) this.folders.clear();
      this.folders.set(path, place);
    }
    return place;
  }
}

function realPath(path: ByteString): ByteString | undefined {
  try {
    // A look that finds nothing is far cheaper than an error.
    return statsOf(path) && realpathSync.native(toBuffer(path), "latin1").replace(/^\/$/, "");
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

/** A hash of 53 bits, for sets in which a false match costs no more than a needless copy or run. */
export function keyOf(place: ByteString): number {
  let [low, high] = [0x811c9dc5 | 0, 0];
  for (let at = 0; at < place.length; at++) {
    low = Math.imul(low ^ place.charCodeAt(at), 0x01000193);
    high = Math.imul(high ^ (high >>> 15) ^ low, 0x2c1b3c6d);
  }
  return (high >>> 11) * 2 ** 32 + (low >>> 0);
}
