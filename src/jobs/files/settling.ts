import type * as FileSystem from "node:fs";
import type { ByteString } from "../../base/bytes.js";

/** How one target stood as a try began. It is written in the target's marker, and names no file that could be changed. */
export interface Before {
  readonly state?: string;
  /** An earlier try left it half made, and it could not be set aside. */
  readonly isUnfinished?: boolean;
  /** It is an input, and its copy is the `.old` file of this number. `changedAt` is its ctime. */
  readonly kept?: { readonly number: number; readonly changedAt: string; readonly canBePutBack: boolean };
  /** The item's first inputs, each with what it is known by after a move. */
  readonly inputs?: readonly (readonly [path: ByteString, ...signs: string[]])[];
}

export interface Settled {
  /** The new name of an unfinished target, which is empty if it could not be renamed. */
  partial?: ByteString;
  old?: ByteString;
  /** The lambda moved an input to it. */
  isMoved?: boolean;
}

export interface Settling {
  hiddenPath(target: ByteString, kind: "fnsh" | "fnsh-old" | "fnsh-new" | "fnsh-lock"): Buffer;
  numberedPath(target: ByteString, number: number, kind: "old" | "partial"): ByteString;
  freeNumber(target: ByteString, kind: "old" | "partial"): number;
  statsOf(path: ByteString): FileSystem.BigIntStats | undefined;
  stateOf(stats: FileSystem.BigIntStats | undefined): string | undefined;
  signsOf(stats: FileSystem.BigIntStats): string[];
  /** Ends a try: only a whole target keeps its name and loses its marker. */
  settle(target: ByteString, before: Before, hasSucceeded: boolean): Settled;
}

/** The guardian runs this function's text after we have been killed, so it may refer to nothing outside itself. */
export function settling(fs: typeof FileSystem): Settling {
  const NAME_BYTES = 255;
  const exact = (path: ByteString): Buffer => Buffer.from(path, "latin1");
  const tried = <Result>(action: () => Result): Result | undefined => {
    try {
      return action();
    } catch {
      return undefined;
    }
  };
  const exists = (path: Buffer): boolean => tried(() => fs.lstatSync(path, { throwIfNoEntry: false })) !== undefined;
  const rename = (from: Buffer, to: ByteString): ByteString | undefined =>
    tried(() => fs.renameSync(from, exact(to)) ?? to);

  /** A name that would be too long is cut between two characters, and told from its like by a hash. */
  const beside = (target: ByteString, prefix: string, suffix: string): ByteString => {
    const start = target.lastIndexOf("/") + 1;
    let name = target.slice(start);
    if (prefix.length + name.length + suffix.length > NAME_BYTES) {
      let hash = 0x811c9dc5;
      for (const byte of exact(name)) hash = Math.imul(hash ^ byte, 0x01000193) >>> 0;
      name = `${name.slice(0, NAME_BYTES - 30).replace(/[\xc0-\xff][\x80-\xbf]{0,3}$/, "")}~${hash.toString(16)}`;
    }
    return target.slice(0, start) + prefix + name + suffix;
  };

  const self: Settling = {
    hiddenPath: (target, kind) => exact(beside(target, ".", `.${kind}`)),
    numberedPath: (target, number, kind) => beside(target, "", `${number > 1 ? `.${number}` : ""}.${kind}`),
    freeNumber: (target, kind) => {
      let number = 1;
      while (exists(exact(self.numberedPath(target, number, kind)))) number++;
      return number;
    },
    statsOf: (path) => tried(() => fs.statSync(exact(path), { bigint: true, throwIfNoEntry: false })),
    // Not the ctime, which a new link or mode changes too. A folder that was there holds the work of others as well.
    stateOf: (stats) => stats && (stats.isFile() ? [stats.ino, stats.size, stats.mtimeNs].join() : "other"),
    // To another file system, a move keeps only the second.
    signsOf: ({ dev, ino, size, mtimeMs }) => [`${dev}:${ino}`, `${size},${mtimeMs}`],
    settle: (target, before, hasSucceeded) => {
      const settled: Settled = {};
      const stats = self.statsOf(target);
      const state = self.stateOf(stats);
      const free = (kind: "old" | "partial"): ByteString =>
        self.numberedPath(target, self.freeNumber(target, kind), kind);
      settled.isMoved = before.inputs?.some(
        ([path, ...signs]) =>
          stats?.isFile() && self.signsOf(stats).some((sign) => signs.includes(sign)) && !self.statsOf(path),
      );
      const link = self.hiddenPath(target, "fnsh-old");
      if (before.state !== undefined && exists(link)) {
        if (settled.isMoved && state !== before.state) settled.old = rename(link, free("old"));
        else tried(() => fs.unlinkSync(link));
      }
      if (!hasSucceeded) {
        // What --copy was bringing back lies beside the file that a link leads to.
        const real = tried(() => fs.realpathSync.native(exact(target), "latin1")) ?? target;
        tried(() => fs.unlinkSync(self.hiddenPath(real, "fnsh-new")));
      }
      if (!hasSucceeded && state !== undefined && state !== before.state)
        settled.partial = rename(exact(target), free("partial")) ?? "";
      if (before.kept) {
        const old = self.numberedPath(target, Math.floor(Number(before.kept.number)), "old");
        const isUntouched = state === before.state && `${stats?.ctimeNs}` === before.kept.changedAt;
        if (!hasSucceeded && isUntouched) tried(() => fs.unlinkSync(exact(old)));
        // The next try must find the input as it was.
        else if (settled.partial && before.kept.canBePutBack)
          settled.old = rename(exact(old), target) ? undefined : old;
        else settled.old = old;
      }
      const marker = self.hiddenPath(target, "fnsh");
      const stays =
        settled.partial === "" || (!settled.partial && stats && (stats.isDirectory() || before.isUnfinished));
      // An empty marker with an old date has no owner.
      if (!hasSucceeded && stays) {
        const isMarked = tried(() => [fs.truncateSync(marker), fs.utimesSync(marker, 0, 0)]);
        if (!isMarked && settled.partial === "") tried(() => fs.utimesSync(exact(target), 0, 0));
      } else tried(() => fs.unlinkSync(marker));
      return settled;
    },
  };
  return self;
}
