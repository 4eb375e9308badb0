import { closeSync, existsSync, openSync, readSync } from "node:fs";
import { IS_WINDOWS } from "../../../base/windows.js";
import { localeOf, type Scope } from "../../scope.js";

const ARCHIVE = "/usr/lib/locale/locale-archive";
/** The archive's names come before its data, and within this many bytes. */
const ARCHIVE_HEAD_BYTES = 128 * 1024;

/** A shell that is given a locale that is not installed falls back to bytes, some for any category's sake. */
export function hasUtf8Locale(scope: Scope): boolean {
  if (!/utf-?8/i.test(localeOf(scope, "LC_CTYPE")) || scope.variables.has("LOCPATH")) return false;
  const categories = [...scope.variables.keys()].filter((name) => CATEGORY.test(name));
  return [...new Set(["LANG", ...categories].map((category) => localeOf(scope, category)))].every(isInstalled);
}

const CATEGORY =
  /^LC_(?:CTYPE|COLLATE|MESSAGES|MONETARY|NUMERIC|TIME|ADDRESS|IDENTIFICATION|MEASUREMENT|NAME|PAPER|TELEPHONE)$/;

function isInstalled(name: string): boolean {
  // On Windows there is no shell with which to agree.
  if (IS_WINDOWS || name === "C" || name === "POSIX") return true;
  if (process.platform !== "linux") return existsSync(`/usr/share/locale/${name}/LC_CTYPE`);
  const normal = name.replace(/\.utf-?8/i, ".utf8");
  return [name, normal].some((each) => existsSync(`/usr/lib/locale/${each}/LC_CTYPE`)) || isArchived(normal);
}

function isArchived(name: string): boolean {
  const head = Buffer.alloc(ARCHIVE_HEAD_BYTES);
  try {
    const descriptor = openSync(ARCHIVE, "r");
    readSync(descriptor, head);
    closeSync(descriptor);
  } catch {
    return false;
  }
  return head.includes(`\0${name}\0`);
}
