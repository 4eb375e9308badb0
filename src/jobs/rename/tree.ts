import { readlinkSync, realpathSync } from "node:fs";
import type { ByteString } from "../../base/bytes.js";
import { describeError, FnshError } from "../../base/errors.js";
import { systemPath } from "../../system/no-replace.js";
import { type Entry, Folder, Link } from "./entries.js";

const MAX_LINKS = 40;

/** Gives the entry for one name on the way to a folder. */
export type LookUp = (folder: Folder, name: ByteString) => Entry | undefined;

const onDisk: LookUp = (folder, name) => folder.find(name) ?? folder.findUnlisted(name);

/** The part of the file system that a rename touches. Nothing here changes the disk. */
export class Tree {
  readonly root = new Folder(undefined, "");
  readonly current: Folder;
  private readonly prefixes = new Map<Folder, ByteString>();

  constructor() {
    const names = currentFolder().split("/").filter(Boolean);
    this.current = names.reduce((parent, name) => parent.add(new Folder(parent, name)), this.root);
    // It can be reached even if a folder above it is closed to us.
    this.current.diskPath = ".";
  }

  /** The entry itself, if it is a link. */
  find(path: ByteString, lookUp = onDisk): Entry | undefined {
    const [above, name] = splitPath(path);
    if (path === "") return undefined;
    if (!isName(name)) return this.walk(path, lookUp);
    const folder = this.walk(above, lookUp);
    return folder && lookUp(folder, name);
  }

  walk(path: ByteString, lookUp = onDisk, start = this.current, links = 0): Folder | undefined {
    if (path === "") return start;
    let folder = path.startsWith("/") ? this.root : start;
    // A folder that is spelled by its new name has another parent than the one on the disk.
    const trail: Folder[] = [];
    for (const name of path.split("/")) {
      if (name === "..") {
        if (folder.diskPath === undefined) return undefined;
        folder = trail.pop() ?? folder.parent ?? folder;
      } else if (isName(name)) {
        const entry = lookUp(folder, name);
        const next = this.folderAt(entry, links);
        if (!next) return undefined;
        if (next === entry) trail.push(folder);
        else trail.length = 0;
        folder = next;
      }
    }
    return folder;
  }

  /** The folder that an entry is, or leads to. */
  folderAt(entry: Entry | undefined, links = 0): Folder | undefined {
    if (entry instanceof Folder) return entry;
    if (!(entry instanceof Link) || links === MAX_LINKS) return undefined;
    return this.walk(readlinkSync(systemPath(entry.diskPath), "latin1"), onDisk, entry.parent, links + 1);
  }

  /** A path through no link, as things stand after the calls of `relocate` so far. */
  pathOf({ parent, name }: Entry): ByteString {
    return this.prefixOf(parent as Folder) + name;
  }

  relocate(entry: Entry, folder: Folder, name: ByteString): void {
    entry.parent = folder;
    entry.name = name;
    if (entry instanceof Folder) this.prefixes.clear();
  }

  private prefixOf(folder: Folder): ByteString {
    if (folder === this.current) return "";
    let prefix = this.prefixes.get(folder);
    if (prefix === undefined) {
      prefix = folder.parent ? `${this.pathOf(folder)}/` : "/";
      this.prefixes.set(folder, prefix);
    }
    return prefix;
  }
}

export function currentFolder(): ByteString {
  try {
    return realpathSync.native(".", "latin1");
  } catch (error) {
    throw new FnshError(`cannot find the current folder: ${describeError(error)}`);
  }
}

/** The folder's part, with its slash, and the last name, without any. */
export function splitPath(path: ByteString): [above: ByteString, name: ByteString] {
  let end = path.length;
  while (path[end - 1] === "/") end--;
  const start = path.lastIndexOf("/", end - 1) + 1;
  return [path.slice(0, start), path.slice(start, end)];
}

export function isName(name: ByteString): boolean {
  return name !== "" && name !== "." && name !== "..";
}
