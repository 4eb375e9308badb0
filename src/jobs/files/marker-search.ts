import { readdirSync } from "node:fs";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { statsOf } from "./places.js";

/** A folder is listed once it has had a look for each so many of its bytes, so that a few targets never pay for a huge one. */
const BYTES_PER_LOOK = 4096;
const FEW_LOOKS = 64;
/** A folder's date moves in ticks: of the kernel's clock, or of up to two seconds on a disk that keeps no fractions. */
const [TICK_MS, COARSE_TICK_MS] = [50, 2000];
const MOST_FOLDERS = 4096;

interface Folder {
  looks: number;
  /** Its ctime when it was listed, and whether it had no marker then. */
  listed?: { readonly changedAt: number; readonly isClear: boolean };
  round?: number;
  isClear?: boolean;
}

/** Spares a look for each target's marker. A folder that had none, and has not changed since, has had none in between. */
export class MarkerSearch {
  private readonly folders = new Map<ByteString, Folder>();
  private round = 0;
  private roundBeganAt = 0;

  /** To be called before the dates of some targets are read. */
  beginRound(): void {
    this.round++;
    this.roundBeganAt = Date.now();
    if (this.folders.size > MOST_FOLDERS) this.folders.clear();
  }

  /** To be asked after all those dates: whether it is certain that the target had no marker while they were read. */
  isClear(target: ByteString): boolean {
    // The marker of `d/`, `d/.` or `..` is in another folder than its path suggests.
    if (target.endsWith("/") || target.endsWith(".")) return false;
    const path = target.slice(0, target.lastIndexOf("/") + 1) || ".";
    let folder = this.folders.get(path);
    if (!folder) {
      folder = { looks: 0 };
      this.folders.set(path, folder);
    }
    if (++folder.looks < FEW_LOOKS) return false;
    if (folder.round !== this.round) folder.isClear = this.examine(path, folder);
    folder.round = this.round;
    return folder.isClear === true;
  }

  private examine(path: ByteString, folder: Folder): boolean {
    const stats = statsOf(path);
    if (!stats) return false;
    const changedAt = stats.ctimeMs;
    if (folder.listed?.changedAt === changedAt) return folder.listed.isClear;
    const isAtRest = changedAt < this.roundBeganAt - (changedAt % 1000 === 0 ? COARSE_TICK_MS : TICK_MS);
    if (!isAtRest || folder.looks * BYTES_PER_LOOK < stats.size) return false;
    folder.looks = FEW_LOOKS;
    folder.listed = { changedAt, isClear: hasNoMarker(path) && statsOf(path)?.ctimeMs === changedAt };
    return folder.listed.isClear;
  }
}

function hasNoMarker(folder: ByteString): boolean {
  try {
    return !readdirSync(toBuffer(folder), "latin1").some((name) => name.endsWith(".fnsh"));
  } catch {
    return false;
  }
}
