import { realpathSync } from "node:fs";
import { posix } from "node:path";
import { type ByteString, toBuffer } from "../../../../base/bytes.js";

/** Where a file of ours lies on the far side. Paths there are given from the item's private folder. */
export interface RemoteLocation {
  readonly path: ByteString;
  /** What must be made for it to be reached as it was spelled. */
  readonly folder: ByteString;
  /** The item's own spelling would lead somewhere else. */
  readonly isRenamed: boolean;
}

/**
 * The private folder stands for our root, and the item runs as deep in it as we are in that.
 * So a relative path means the same on both sides, even with `..`.
 */
export class Mirror {
  readonly home = realpathSync.native(".", "latin1");
  private readonly apart = new Map<ByteString, ByteString>();

  locate(given: ByteString): RemoteLocation {
    const whole = this.absolute(given);
    if (!isMisleading(whole))
      return { path: posix.normalize(whole), folder: posix.dirname(whole), isRenamed: given.startsWith("/") };
    const folder = this.apart.get(whole) ?? `/.fnsh-${this.apart.size}`;
    this.apart.set(whole, folder);
    return { path: `${folder}/${posix.basename(whole)}`, folder, isRenamed: true };
  }

  absolute(given: ByteString): ByteString {
    return given.startsWith("/") ? given : `${this.home}/${given}`;
  }
}

/** Whether a `..` in it climbs above the root, or out of a link. */
function isMisleading(path: ByteString): boolean {
  const end = path.lastIndexOf("/../");
  if (end < 0) return false;
  const climb = path.slice(0, end + 3);
  if (`${posix.normalize(`.${climb}`)}/`.startsWith("../")) return true;
  try {
    return realpathSync.native(toBuffer(climb), "latin1") !== posix.normalize(climb);
  } catch {
    return true;
  }
}
