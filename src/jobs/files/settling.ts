import type * as FileSystem from "node:fs";
import type { ByteString } from "../../base/bytes.js";

type Stats = FileSystem.BigIntStats;

/** How one target stood as a try began. It is written in the target's marker, and names no file that could be changed. */
export interface Before {
  readonly state?: string;
  /** An earlier try left it half made, and it could not be set aside. */
  readonly isUnfinished?: boolean;
  /** It is an input, and its copy is the `.old` file of this number. `changedAt` is its ctime, and `looks` its size and date. */
  readonly kept?: { readonly number: number; readonly changedAt: string; readonly looks: string };
  /** The item's first inputs, each with what it is known by after a move. One that another item writes also has the sign "any". */
  readonly inputs?: readonly (readonly [path: ByteString, ...signs: string[]])[];
}

export interface Settled {
  /** The new name of an unfinished target, which is empty if it could not be renamed. */
  partial?: ByteString;
  old?: ByteString;
  /** The lambda moved an input to it. */
  isMoved?: boolean;
  /** What has the target's name may be half made. */
  isUnfinished?: boolean;
}

export interface Settling {
  hiddenPath(target: ByteString, kind: "fnsh" | "fnsh-old" | "fnsh-new" | "fnsh-lock"): Buffer;
  numberedPath(target: ByteString, number: number, kind: "old" | "partial"): ByteString;
  freeNumber(target: ByteString, kind: "old" | "partial", isWanted?: (path: ByteString) => boolean): number;
  statsOf(path: ByteString): Stats | undefined;
  /** Of a link itself. */
  ownStatsOf(path: ByteString): Stats | undefined;
  stateOf(stats: Stats | undefined): string | undefined;
  signsOf(stats: Stats): [identity: string, looks: string];
  setDate(path: ByteString, nanoseconds: bigint): void;
  /** Ends a try: only a whole target keeps its name. If a kill cuts this short, it can be done again. */
  settleTarget(target: ByteString, before: Before, hasSucceeded: boolean): Settled;
  /** Removes the marker, or leaves it without an owner beside what is unfinished. */
  release(target: ByteString, settled: Settled): void;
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

  const free = (target: ByteString, kind: "old" | "partial"): ByteString =>
    self.numberedPath(target, self.freeNumber(target, kind), kind);
  const setAside = (target: ByteString): ByteString => rename(exact(target), free(target, "partial")) ?? "";

  /** The second link to an old target becomes its `.old` file if an input has been moved onto it, and goes otherwise. */
  const settleMove = (target: ByteString, before: Before): Settled => {
    const signsAt = (path: ByteString): string[] => {
      const stats = self.ownStatsOf(path);
      return stats ? self.signsOf(stats) : [];
    };
    const now = before.inputs?.length ? signsAt(target) : [];
    const isMoved = before.inputs?.some(
      ([path, ...signs]) =>
        (now.some((sign) => signs.includes(sign)) && signsAt(path)[0] !== signs[0]) ||
        (now.length > 0 && signs.includes("any") && signsAt(path).length === 0),
    );
    if (before.state === undefined) return { isMoved };
    const link = self.hiddenPath(target, "fnsh-old");
    const isReplaced = isMoved && exists(link) && signsAt(link.toString("latin1"))[0] !== now[0];
    if (isReplaced) return { isMoved, old: rename(link, free(target, "old")) };
    tried(() => fs.unlinkSync(link));
    return { isMoved };
  };

  /** After a failure, the next try must find an input as it was. */
  const putBack = (target: ByteString, old: ByteString, { kept, state }: Before, stats?: Stats): Settled => {
    const copy = self.statsOf(old);
    const isUntouched = self.stateOf(stats) === state && `${stats?.ctimeNs}` === kept?.changedAt;
    const isCopyWhole = copy && kept?.looks.startsWith(`${copy.size},`);
    const isBack = !isCopyWhole && stats && self.signsOf(stats)[1] === kept?.looks;
    if (isUntouched || isBack) {
      tried(() => fs.unlinkSync(exact(old)));
      return {};
    }
    // Its other names lead to the same bytes, so those must be restored, and not just this name.
    const isShared = stats?.isFile() && (stats.nlink > 1n || self.ownStatsOf(target)?.isSymbolicLink());
    if (copy && isShared && state?.startsWith(`${stats?.ino},`)) {
      const partial = free(target, "partial");
      const isRestored = tried(() => [
        fs.copyFileSync(exact(target), exact(partial), fs.constants.COPYFILE_EXCL),
        fs.copyFileSync(exact(old), exact(target)),
        self.setDate(target, copy.mtimeNs),
      ]);
      // The copy stays, since another item may be writing the file by one of those names.
      if (isRestored) return { partial, old };
    }
    const partial = stats && setAside(target);
    const hasItsName = partial !== "" && rename(exact(old), target) !== undefined;
    return { partial, old: copy && !hasItsName ? old : undefined, isUnfinished: partial === "" };
  };

  const self: Settling = {
    hiddenPath: (target, kind) => exact(beside(target, ".", `.${kind}`)),
    numberedPath: (target, number, kind) => beside(target, "", `${number > 1 ? `.${number}` : ""}.${kind}`),
    freeNumber: (target, kind, isWanted) => {
      // A name with a marker is about to be written.
      const isTaken = (path: ByteString): boolean =>
        exists(exact(path)) || exists(self.hiddenPath(path, "fnsh")) || isWanted?.(path) === true;
      let number = 1;
      while (isTaken(self.numberedPath(target, number, kind))) number++;
      return number;
    },
    statsOf: (path) => tried(() => fs.statSync(exact(path), { bigint: true, throwIfNoEntry: false })),
    ownStatsOf: (path) => tried(() => fs.lstatSync(exact(path), { bigint: true, throwIfNoEntry: false })),
    // Not the ctime, which a new link or mode changes too. A folder that was there holds the work of others as well.
    stateOf: (stats) => stats && (stats.isFile() ? [stats.ino, stats.size, stats.mtimeNs].join() : "other"),
    // To another file system, a move keeps only the second.
    signsOf: ({ dev, ino, size, mtimeMs }) => [`${dev}:${ino}`, `${size},${mtimeMs}`],
    setDate: (path, nanoseconds) => {
      // Only its owner may, and a later date costs no more than a needless run. The half is lost in rounding.
      tried(() => fs.utimesSync(exact(path), new Date(), (Number(nanoseconds / 1000n) + 0.5) / 1e6));
    },
    settleTarget: (target, before, hasSucceeded) => {
      const settled = settleMove(target, before);
      const old = before.kept && self.numberedPath(target, Math.floor(Number(before.kept.number)), "old");
      if (hasSucceeded) return { old, ...settled };
      // What --copy was bringing back lies beside the file that a link leads to.
      const real = tried(() => fs.realpathSync.native(exact(target), "latin1")) ?? target;
      tried(() => fs.unlinkSync(self.hiddenPath(real, "fnsh-new")));
      const stats = self.statsOf(target);
      if (old) return { ...settled, ...putBack(target, old, before, stats) };
      if (stats && self.stateOf(stats) !== before.state) settled.partial = setAside(target);
      const isSuspect = !settled.partial && stats && (stats.isDirectory() || before.isUnfinished);
      return { ...settled, isUnfinished: settled.partial === "" || isSuspect };
    },
    release: (target, { isUnfinished, partial }) => {
      const marker = self.hiddenPath(target, "fnsh");
      if (!isUnfinished) return void tried(() => fs.unlinkSync(marker));
      // An empty marker with an old date has no owner.
      const isMarked = tried(() => [fs.truncateSync(marker), fs.utimesSync(marker, 0, 0)]);
      if (!isMarked && partial === "") self.setDate(target, 0n);
    },
  };
  return self;
}
