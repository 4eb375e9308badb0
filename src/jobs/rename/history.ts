import { readdirSync, rmSync } from "node:fs";
import { homedir } from "node:os";
import { show } from "../../argv/visible.js";
import { type ByteString, fromText, toBuffer } from "../../base/bytes.js";
import { describeError, errorCode, FnshError } from "../../base/errors.js";
import { entryStats } from "./entries.js";
import { type Head, readHead } from "./journal.js";

const MAX_JOURNALS = 200;
const MAX_BYTES = 256 * 1024 * 1024;

export interface StoredJournal {
  readonly path: ByteString;
  readonly head: Head;
}

/** One user's journals, numbered in the order in which they were written. Only the holder of the lock changes them. */
export class History {
  readonly folder: ByteString;

  constructor(environment: ReadonlyMap<string, ByteString>) {
    const configured = environment.get("XDG_STATE_HOME") ?? "";
    const base = configured.startsWith("/")
      ? configured
      : `${environment.get("HOME") || fromText(homedir())}/.local/state`;
    if (!base.startsWith("/")) throw new FnshError("cannot find the journals of rename: HOME is not an absolute path");
    this.folder = `${base}/fnsh/renames`;
  }

  nextPath(): ByteString {
    return this.pathOf((this.numbers()[0] ?? 0) + 1);
  }

  /** Those of the renames in a folder, the newest first. */
  of(folder: ByteString): StoredJournal[] {
    return this.numbers().flatMap((number) => {
      const path = this.pathOf(number);
      const head = readHead(path);
      return head?.folders.includes(folder) ? [{ path, head }] : [];
    });
  }

  remove(path: ByteString): void {
    rmSync(toBuffer(path), { force: true });
  }

  /** Only a folder's last rename can be undone, and then any that were killed just before it. */
  removeSuperseded(earlier: readonly StoredJournal[]): void {
    const finished = earlier.findIndex(({ head }) => head.done === head.stepCount);
    if (finished >= 0) for (const { path } of earlier.slice(finished)) this.remove(path);
  }

  /** The newest stays, whatever its size. */
  removeOldest(): void {
    let bytes = 0;
    for (const [position, number] of this.numbers().entries()) {
      bytes += entryStats(this.pathOf(number))?.size ?? 0;
      if (position >= MAX_JOURNALS || (position > 0 && bytes > MAX_BYTES)) this.remove(this.pathOf(number));
    }
  }

  cannotWrite(error: unknown): FnshError {
    const cause = `cannot write the journal in ${show(this.folder)}: ${describeError(error)}`;
    return new FnshError(`nothing was renamed: ${cause}; XDG_STATE_HOME can name another place`);
  }

  private pathOf(number: number): ByteString {
    return `${this.folder}/${number}.journal`;
  }

  private numbers(): number[] {
    try {
      const names = readdirSync(toBuffer(this.folder)).filter((name) => /^[1-9]\d*\.journal$/.test(name));
      return names.map((name) => Number.parseInt(name, 10)).sort((a, b) => b - a);
    } catch (error) {
      if (errorCode(error) === "ENOENT") return [];
      throw new FnshError(`cannot read the journals in ${show(this.folder)}: ${describeError(error)}`);
    }
  }
}
