import type * as FileSystem from "node:fs";
import type { ByteString } from "../../../base/bytes.js";

/** A file that an item is about to write, and how it was before. */
export interface Target {
  readonly path: ByteString;
  readonly before?: string;
}

/**
 * What keeps half a result from passing for a whole one. The guardian runs this function's text after we have been
 * killed, so it may refer to nothing outside itself.
 */
export function partialFiles(fs: typeof FileSystem): {
  stateOf(path: ByteString): string | undefined;
  setAside(target: Target): ByteString | undefined;
} {
  const exact = (path: ByteString): Buffer => Buffer.from(path, "latin1");
  const stateOf = (path: ByteString): string | undefined => {
    try {
      const stats = fs.statSync(exact(path), { bigint: true, throwIfNoEntry: false });
      // A folder that was there holds the work of others too, and a device holds none.
      return stats && (stats.isFile() ? [stats.ino, stats.size, stats.mtimeNs, stats.ctimeNs].join() : "other");
    } catch {
      return undefined;
    }
  };
  /** Gives what is added to the name, if the file is new or has changed. */
  const setAside = ({ path, before }: Target): ByteString | undefined => {
    const state = stateOf(path);
    if (state === undefined || state === before) return undefined;
    try {
      for (let number = 1; ; number++) {
        const suffix = number === 1 ? ".partial" : `.${number}.partial`;
        if (fs.lstatSync(exact(path + suffix), { throwIfNoEntry: false })) continue;
        fs.renameSync(exact(path), exact(path + suffix));
        return suffix;
      }
    } catch {
      try {
        // With a name that is too long, say, it can at least be out of date.
        fs.utimesSync(exact(path), 0, 0);
      } catch {}
      return "";
    }
  };
  return { stateOf, setAside };
}
