import { constants, copyFileSync, existsSync, linkSync, mkdirSync, rmSync } from "node:fs";
import { posix } from "node:path";
import { show } from "../../argv/visible.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import { describeError, errorCode, FnshError } from "../../base/errors.js";
import type { ProcessName } from "../../system/liveness.js";
import type { Inputs } from "./inputs.js";
import { files, Marker, type Owner } from "./marker.js";
import { LONGEST_PATH, realPath } from "./places.js";
import type { Before, Settled } from "./settling.js";

export interface Target {
  /** As the lambda gets it. */
  readonly given: ByteString;
  /** As `Places` spells it. */
  readonly place: ByteString;
}

/** What a try must know of the whole run. */
export interface RunFiles {
  readonly inputs: Inputs;
  /** Of any item. A copy must not get such a name, or it would pass for a result, or be overwritten. */
  readonly isTarget: (place: ByteString) => boolean;
  /** The lambda names a program that moves files. */
  readonly seemsToMove: boolean;
}

/** A group may have thousands of inputs, but it moves no more than a few onto its targets. */
const MAX_WATCHED_INPUTS = 8;

/** One try of one item, as far as its targets go: their markers, and the copies of those that must not be lost. */
export class Attempt {
  /** For stderr. */
  readonly notes: string[] = [];
  /** Once it has its markers: some target exists, and some marker was left by an earlier try. */
  overwrites = false;
  isRecovering = false;
  movesInput = false;
  private hasSucceeded = false;
  private readonly held = new Map<Target, { marker: Marker; before?: Before }>();

  constructor(
    readonly targets: readonly Target[],
    private readonly reads: readonly ByteString[],
    private readonly run: RunFiles,
  ) {}

  /** Takes all its markers or none, so that two runs cannot wait for each other. Gives the one that is in the way. */
  takeMarkers(): { target: Target; owner: Partial<Owner> } | undefined {
    for (const target of this.targets) {
      const stats = files.statsOf(target.place);
      // A device holds no result.
      if (target.place === "" || (stats && !stats.isFile() && !stats.isDirectory())) continue;
      if ([...this.held.keys()].some(({ place }) => place === target.place)) continue;
      if (!stats) makeFolder(posix.dirname(target.given));
      const marker =
        (stats && this.writerBehindLink(target)) ??
        failing(`cannot write beside ${show(target.given)}`, () =>
          this.keepingFolderDate(target, () => Marker.take(target.place)),
        );
      if (!marker) continue;
      if (!(marker instanceof Marker)) {
        this.end();
        return { target, owner: marker };
      }
      this.held.set(target, { marker });
      this.overwrites ||= files.statsOf(target.place) !== undefined;
      this.isRecovering ||= marker.recovered !== undefined;
      if (marker.recovered) this.tell(target, marker.recovered);
    }
    return undefined;
  }

  /** Throws if the item must not run. */
  begin(guardian: ProcessName | undefined): void {
    const inputs = this.reads.slice(0, MAX_WATCHED_INPUTS).flatMap((path): NonNullable<Before["inputs"]> => {
      if (path.length > LONGEST_PATH) return [];
      const [stats, place] = [files.ownStatsOf(path), this.run.inputs.places.of(path)];
      const signs: string[] = stats?.isFile() || stats?.isSymbolicLink() ? files.signsOf(stats) : [];
      if (this.run.isTarget(place)) signs.push("any");
      return signs.length > 0 ? [[place, ...signs]] : [];
    });
    for (const [{ given, place }, held] of this.held) {
      const stats = files.statsOf(place);
      const kept = stats?.isFile() &&
        this.run.inputs.has(place, stats) && {
          number: files.freeNumber(place, "old", this.run.isTarget),
          changedAt: `${stats.ctimeNs}`,
          looks: files.signsOf(stats)[1],
        };
      const before = {
        state: files.stateOf(stats),
        isUnfinished: held.marker.isUnfinished,
        kept: kept || undefined,
        inputs,
      };
      failing(`cannot write beside ${show(given)}`, () => held.marker.begin(before, guardian));
      if (kept && stats) {
        const copy = files.numberedPath(place, kept.number, "old");
        keepCopy(given, place, copy, stats.mtimeNs);
        this.run.inputs.add(copy);
      } else if (stats?.isFile() && inputs.length > 0)
        this.keepingFolderDate({ given, place }, () => keepLink(place, this.run.seemsToMove));
      held.before = before;
    }
  }

  /** For a try that has given status 0. Gives the fault, if a file is missing. */
  confirm(): string | undefined {
    const missing = this.targets.find(({ given }) => !files.statsOf(given));
    this.hasSucceeded = !missing;
    return missing && `it did not make ${show(missing.given)}`;
  }

  touch(): void {
    for (const { marker } of this.held.values()) marker.touch();
  }

  /** Sets aside what a try has written unless it has succeeded, and gives up the markers. */
  end(): void {
    for (const [target, { marker, before }] of this.held)
      this.tell(
        target,
        this.keepingFolderDate(target, () => marker.settle(before, this.hasSucceeded)),
        before,
      );
    this.held.clear();
  }

  /** If the target is a link to a file that another try is writing, a copy of that would be of half a result. */
  private writerBehindLink({ place }: Target): Partial<Owner> | undefined {
    const real = files.ownStatsOf(place)?.isSymbolicLink() ? realPath(place) : undefined;
    return real && !this.targets.some((target) => target.place === real) ? Marker.ownerOf(real) : undefined;
  }

  private tell({ given }: Target, { partial, old, isMoved }: Settled, before?: Before): void {
    const name = given.replace(/\/+$/, "");
    const shown = (path: ByteString): string => show(name.slice(0, name.lastIndexOf("/") + 1) + posix.basename(path));
    if (partial !== undefined)
      this.notes.push(
        `${show(name)} is unfinished, ${partial ? `and is now ${shown(partial)}` : "and cannot be renamed"}`,
      );
    if (old) {
      // It may be the target of an item that has yet to come.
      this.run.inputs.add(old);
      this.notes.push(
        `${show(name)} ${before?.kept ? "is an input" : "was there already"}, and is kept as ${shown(old)}`,
      );
    }
    this.movesInput ||= isMoved === true;
  }

  /** A marker that comes and goes in a folder must not make that folder, if it is an input, newer than its results. */
  private keepingFolderDate<Result>({ place }: Target, action: () => Result): Result {
    if (!this.run.inputs.hasFolders) return action();
    const folder = posix.dirname(place);
    const stats = files.statsOf(folder);
    try {
      return action();
    } finally {
      if (stats && this.run.inputs.has(folder, stats)) files.setDate(folder, stats.mtimeNs);
    }
  }
}

function makeFolder(folder: ByteString): void {
  if (existsSync(toBuffer(`${folder}/`))) return;
  failing(`cannot make the folder ${show(folder)}`, () => mkdirSync(toBuffer(folder), { recursive: true }));
}

/** A clone, where the disk can make one. */
function keepCopy(given: ByteString, place: ByteString, copy: ByteString, changedAtNs: bigint): void {
  failing(`it would overwrite the input ${show(given)}, and no copy can be kept`, () =>
    copyFileSync(toBuffer(place), toBuffer(copy), constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE),
  );
  files.setDate(copy, changedAtNs);
}

/** A second name costs next to nothing, and saves the file should the lambda move its input onto it. */
function keepLink(place: ByteString, isWorthCopy: boolean): void {
  const link = files.hiddenPath(place, "fnsh-old");
  try {
    linkSync(toBuffer(place), link);
  } catch (error) {
    if (errorCode(error) === "EEXIST") {
      rmSync(link, { force: true });
      keepLink(place, isWorthCopy);
    } else if (isWorthCopy) {
      // Not every disk has links.
      failing(`no copy of ${show(place)} can be kept`, () =>
        copyFileSync(toBuffer(place), link, constants.COPYFILE_EXCL),
      );
    }
  }
}

function failing<Result>(what: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new FnshError(`${what}: ${describeError(error)}`);
  }
}
