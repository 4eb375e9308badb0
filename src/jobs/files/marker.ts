import * as fs from "node:fs";
import type { ByteString } from "../../base/bytes.js";
import { errorCode } from "../../base/errors.js";
import { isAncestor, isRunning, nameOfProcess, type ProcessName, thisMachine } from "../../system/liveness.js";
import { type Before, type Settled, settling } from "./settling.js";

export const files = settling(fs);

const VERSION = 1;
/** A run touches its markers this often, for those who cannot see its process: in another container, or on another host. */
export const HEARTBEAT_MS = 2000;
const SILENCE_MS = 5 * HEARTBEAT_MS;

const NOBODY = { owner: undefined, isLive: false };

/** A marker's first line. */
export interface Owner {
  readonly version: number;
  readonly machine: string;
  readonly process: ProcessName;
  /** When it took the target, as a file's date. */
  readonly since: number;
}

/** Its second line, which is written as the try begins. The guardian tidies up after a kill, and so counts as an owner too. */
interface Begun {
  readonly guardian?: ProcessName;
  readonly before: Before;
}

/** A hidden file beside a target, which says that the target is not known to be whole, and who is at work on it. */
export class Marker {
  private constructor(
    readonly target: ByteString,
    /** None, where the folder cannot be written. */
    private descriptor: number | undefined,
    /** What became of an earlier run's unfinished work. */
    readonly recovered?: Settled,
  ) {}

  get isUnfinished(): boolean {
    return this.recovered?.isUnfinished ?? false;
  }

  static standsBeside(target: ByteString): boolean {
    return fs.existsSync(files.hiddenPath(target, "fnsh"));
  }

  /** The live run that is writing a file, unless that run waits for ours. */
  static ownerOf(target: ByteString): Partial<Owner> | undefined {
    const { owner, isLive } = Marker.standsBeside(target) ? read(files.hiddenPath(target, "fnsh")) : NOBODY;
    return !isLive || (owner && isAncestor(owner.process)) ? undefined : (owner ?? {});
  }

  /** Gives the marker, or else as much as is known of the live run that has it. Nothing, if that run waits for ours. */
  static take(target: ByteString): Marker | Partial<Owner> | undefined {
    const path = files.hiddenPath(target, "fnsh");
    try {
      return new Marker(target, sign(fs.openSync(path, "wx")));
    } catch (error) {
      if (/^(?:EACCES|EPERM|EROFS)$/.test(errorCode(error) ?? "")) return new Marker(target, undefined);
      if (errorCode(error) !== "EEXIST") throw error;
    }
    const { owner, isLive } = read(path);
    if (!isLive) return Marker.takeOver(target);
    return owner && isAncestor(owner.process) ? undefined : (owner ?? {});
  }

  /** Under a lock, since two runs may find the same dead marker. */
  private static takeOver(target: ByteString): Marker | Partial<Owner> {
    const [path, lock] = [files.hiddenPath(target, "fnsh"), files.hiddenPath(target, "fnsh-lock")];
    try {
      fs.closeSync(sign(fs.openSync(lock, "wx")));
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
      if (!read(lock).isLive) fs.rmSync(lock, { force: true });
      return {};
    }
    try {
      const { begun, isLive } = read(path);
      if (isLive) return {};
      const recovered = begun ? files.settleTarget(target, begun.before, false) : { isUnfinished: true };
      // The target is never without a marker, and the old one may be another user's.
      const next = files.hiddenPath(target, "fnsh-new");
      fs.rmSync(next, { force: true });
      const descriptor = sign(fs.openSync(next, "wx"));
      fs.renameSync(next, path);
      return new Marker(target, descriptor, recovered);
    } finally {
      fs.rmSync(lock, { force: true });
    }
  }

  /** It must be on the disk before anything that it tells of is done. */
  begin(before: Before, guardian: ProcessName | undefined): void {
    if (this.descriptor !== undefined) fs.writeFileSync(this.descriptor, `${JSON.stringify({ guardian, before })}\n`);
  }

  touch(): void {
    try {
      if (this.descriptor !== undefined) fs.futimesSync(this.descriptor, new Date(), new Date());
    } catch {
      // Only a run on another machine would have looked.
    }
  }

  /** Without `before`, no try has begun, and all stays as it was. */
  settle(before: Before | undefined, hasSucceeded: boolean): Settled {
    if (this.descriptor !== undefined) fs.closeSync(this.descriptor);
    this.descriptor = undefined;
    const { target, isUnfinished } = this;
    const settled = before
      ? files.settleTarget(target, before, hasSucceeded)
      : { isUnfinished: isUnfinished && files.statsOf(target) !== undefined };
    files.release(target, settled);
    return settled;
  }
}

function sign(descriptor: number): number {
  const owner: Owner = {
    version: VERSION,
    machine: thisMachine(),
    process: nameOfProcess(process.pid),
    since: Date.now(),
  };
  try {
    fs.writeFileSync(descriptor, `${JSON.stringify(owner)}\n`);
  } catch {
    // On a full disk it stands empty, and the line that `begin` adds will fail the item.
  }
  return descriptor;
}

/** One that has gone meanwhile counts as live, so that the caller starts again. */
function read(path: Buffer): { owner?: Owner; begun?: Begun; isLive: boolean } {
  const stats = fs.lstatSync(path, { throwIfNoEntry: false });
  const isRecent = !stats || Math.abs(Date.now() - stats.mtimeMs) < SILENCE_MS;
  try {
    const lines = fs.readFileSync(path, "utf8").split("\n").slice(0, -1);
    const [owner, begun]: [Owner, Begun?] = JSON.parse(`[${lines}]`);
    if (owner.version !== VERSION) return { isLive: isRecent };
    const answers = [owner.process, begun?.guardian].map((name) => name && isRunning(name, owner.machine));
    // Where a process cannot be seen, its heartbeat tells.
    return { owner, begun, isLive: answers.includes(true) || (answers[0] === undefined && isRecent) };
  } catch {
    return { isLive: isRecent };
  }
}
