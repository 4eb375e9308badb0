import { type Dirent, lstatSync, opendirSync, readdirSync, type Stats } from "node:fs";
import { type ByteString, isAscii } from "../../base/bytes.js";
import { errorCode } from "../../base/errors.js";
import { toExactText } from "../../base/exact-text.js";
import { systemPath } from "../../system/no-replace.js";
import type { Move } from "./destinations.js";

const ENTRIES_AT_ONCE = 256;

/** A name in a folder. Two hard links are two entries, and two paths to one name are one. */
export class Entry {
  /** Where the plan puts it. */
  move: Move | undefined = undefined;

  constructor(
    /** The root has none. */
    public parent: Folder | undefined,
    public name: ByteString,
  ) {}

  isInside(folder: Entry): boolean {
    for (let above = this.parent; above; above = above.parent) if (above === folder) return true;
    return false;
  }
}

export class Link extends Entry {
  readonly diskPath: ByteString;

  constructor(parent: Folder, name: ByteString) {
    super(parent, name);
    this.diskPath = parent.diskPathOf(name);
  }
}

/** A folder is read once, when a name is first looked up in it. That is far cheaper than a call for each name. */
export class Folder extends Entry {
  /** Where it is on the disk, wherever a plan has put it since. A folder that is yet to be made has none. */
  diskPath: ByteString | undefined;
  /** The same place, from the root. */
  readonly realPath: ByteString;
  private entries: Map<ByteString, Entry> | undefined;
  private listing: "unread" | "whole" | "forbidden" = "unread";
  /** Only in a folder that ignores letter case. */
  private byFoldedName: Map<string, Entry> | undefined;
  private foldsCase: boolean | undefined;

  constructor(parent: Folder | undefined, name: ByteString, exists = true) {
    super(parent, name);
    this.realPath = parent ? `${parent.parent ? parent.realPath : ""}/${name}` : "/";
    if (exists) this.diskPath = parent ? parent.diskPathOf(name) : "/";
  }

  /** Itself, or the folder in which it will be made. */
  get nearestOnDisk(): Folder & { diskPath: ByteString } {
    return this.diskPath === undefined ? (this.parent as Folder).nearestOnDisk : (this as never);
  }

  get isEmpty(): boolean {
    return this.list().size === 0;
  }

  diskPathOf(name: ByteString): ByteString {
    return this.diskPath === "." ? name : `${this.diskPath === "/" ? "" : this.diskPath}/${name}`;
  }

  /** Names with one key cannot both be in this folder. */
  keyOf(name: ByteString): string {
    return this.ignoresCase() ? folded(name) : name;
  }

  find(name: ByteString): Entry | undefined {
    const entry = this.findKnown(name) ?? this.list().get(name);
    if (entry) return entry;
    if (this.listing === "forbidden") return this.findUnlisted(name);
    if (!this.ignoresCase()) return undefined;
    this.byFoldedName ??= new Map([...this.list().values()].map((each) => [folded(each.name), each]));
    return this.byFoldedName.get(folded(name));
  }

  findKnown(name: ByteString): Entry | undefined {
    return this.entries?.get(name);
  }

  /** Asks the disk, for a folder that is mounted on demand, or whose parent cannot be listed. */
  findUnlisted(name: ByteString): Entry | undefined {
    const stats = this.diskPath === undefined ? undefined : entryStats(this.diskPathOf(name));
    return stats && this.add(this.entryFor(name, stats));
  }

  add<Added extends Entry>(entry: Added): Added {
    this.entries ??= new Map();
    this.entries.set(entry.name, entry);
    this.byFoldedName?.set(folded(entry.name), entry);
    return entry;
  }

  remove(entry: Entry): void {
    // Both look at the disk, so they must come before any change that is only ours.
    this.ignoresCase();
    this.list().delete(entry.name);
    this.byFoldedName?.delete(folded(entry.name));
  }

  private list(): Map<ByteString, Entry> {
    this.entries ??= new Map();
    if (this.listing !== "unread") return this.entries;
    this.listing = "whole";
    try {
      for (const [name, type] of this.diskPath === undefined ? [] : this.read(this.diskPath))
        if (!this.entries.has(name)) this.entries.set(name, this.entryFor(name, type));
    } catch {
      this.listing = "forbidden";
    }
    return this.entries;
  }

  private *read(path: ByteString): Generator<[ByteString, Dirent | Stats]> {
    // In pieces, since the whole listing of a large folder would take as much memory again.
    const listing = opendirSync(systemPath(path), { encoding: "latin1", bufferSize: ENTRIES_AT_ONCE });
    try {
      for (let entry = listing.readSync(); entry; entry = listing.readSync()) yield [entry.name, entry];
    } catch {
      // Where a listing has no types Node asks for each, and gets the names that are not ASCII wrong.
      for (const name of readdirSync(systemPath(path), "latin1")) {
        const stats = entryStats(this.diskPathOf(name));
        if (stats) yield [name, stats];
      }
    } finally {
      listing.closeSync();
    }
  }

  private entryFor(name: ByteString, type: Dirent | Stats): Entry {
    if (type.isDirectory()) return new Folder(this, name);
    return type.isSymbolicLink() ? new Link(this, name) : new Entry(this, name);
  }

  private ignoresCase(): boolean {
    this.foldsCase ??= this.probeCase();
    return this.foldsCase;
  }

  /** Tries one of its names in the other case. With none to try, it is taken to be as its parent is. */
  private probeCase(): boolean {
    const entries = this.list();
    if (this.listing === "forbidden") return false;
    for (const name of this.diskPath === undefined ? [] : entries.keys()) {
      const other = name.replace(/[a-z]/i, (letter) => String.fromCharCode(letter.charCodeAt(0) ^ 0x20));
      if (other !== name) return !entries.has(other) && entryStats(this.diskPathOf(other)) !== undefined;
    }
    return this.parent?.ignoresCase() ?? false;
  }
}

/** Of the name itself, if it is a link. */
export function entryStats(path: ByteString): Stats | undefined {
  try {
    return lstatSync(systemPath(path), { throwIfNoEntry: false });
  } catch (error) {
    if (errorCode(error) === "ENOTDIR" || errorCode(error) === "ENAMETOOLONG") return undefined;
    throw error;
  }
}

function folded(name: ByteString): string {
  return (isAscii(name) ? name : toExactText(name).normalize("NFC")).toLowerCase();
}
