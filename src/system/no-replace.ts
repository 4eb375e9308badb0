import { closeSync, linkSync, lstatSync, mkdirSync, openSync, renameSync, rmdirSync, unlinkSync } from "node:fs";
import { type ByteString, isAscii, toBuffer } from "../base/bytes.js";
import { errorCode } from "../base/errors.js";
import { loadSystemCalls } from "./processes.js";

type Path = string | Buffer;

/** Renames a file of any kind, and throws if the new name is taken, however late that came about. */
export type RenameNoReplace = (from: ByteString, to: ByteString) => void;

/**
 * Linux has one call for this. Elsewhere, and on file systems that refuse it, it takes two. Both names exist between
 * them, so `beforeTwoCalls` can leave a note for whoever tidies up after a kill.
 */
export async function loadRenameNoReplace(beforeTwoCalls: () => void): Promise<RenameNoReplace> {
  const calls = await loadSystemCalls();
  return (from, to) => {
    const [source, target] = [systemPath(from), systemPath(to)];
    if (calls?.renameNoReplace(source, target)) return;
    beforeTwoCalls();
    renameInTwoCalls(source, target);
  };
}

/** Whether `to` is what a kill between the two calls leaves: a second link to `from`, or an empty placeholder. */
export function isLeftOver(from: ByteString, to: ByteString): boolean {
  const [source, target] = [from, to].map((path) => lstatSync(systemPath(path), { bigint: true }));
  if (source.isDirectory()) return target.isDirectory();
  return (target.ino === source.ino && target.nlink > 1n) || (target.isFile() && target.size === 0n);
}

/** A folder must be empty. */
export function removeEntry(path: Path): void {
  (lstatSync(path).isDirectory() ? rmdirSync : unlinkSync)(path);
}

/** Node takes a string sooner than a buffer, but encodes it as UTF-8. */
export function systemPath(path: ByteString): Path {
  return isAscii(path) ? path : toBuffer(path);
}

function renameInTwoCalls(from: Path, to: Path): void {
  const stats = lstatSync(from);
  // Other systems would link to what a symbolic link points at.
  const mayLink = !stats.isDirectory() && (process.platform === "linux" || !stats.isSymbolicLink());
  const isLinked = mayLink && tryToLink(from, to);
  // Neither call takes a name that exists, so the rename replaces only our own placeholder.
  if (stats.isDirectory()) mkdirSync(to, 0);
  else if (!isLinked) closeSync(openSync(to, "wx", 0));
  try {
    if (isLinked) unlinkSync(from);
    else renameSync(from, to);
  } catch (error) {
    // If someone else has removed the old name, our link is the file's last.
    if (isLinked && errorCode(error) === "ENOENT") return;
    removeEntry(to);
    throw error;
  }
}

/** Some disks have no hard links, and Linux allows none to another user's file. Any other cause will show again. */
function tryToLink(from: Path, to: Path): boolean {
  try {
    linkSync(from, to);
    return true;
  } catch {
    return false;
  }
}
