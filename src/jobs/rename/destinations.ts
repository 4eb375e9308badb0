import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { describeError } from "../../base/errors.js";
import { type Entry, Folder, Link } from "./entries.js";
import type { Problems, Rename } from "./problems.js";
import { isName, splitPath, type Tree } from "./tree.js";
import { Waits } from "./waits.js";

/** A file that exists, and the name that an item asks for it. */
interface Request {
  readonly rename: Rename;
  readonly entry: Entry;
}

/** An entry's new place. For a folder that is to be made, the item is the first that needs it. */
export interface Move extends Request {
  readonly folder: Folder;
  readonly name: ByteString;
  /** What has that name now. */
  readonly occupant: Entry | undefined;
}

/** Turns new names into places. A place is a folder and a name, so it stays right wherever that folder goes. */
export class Destinations {
  readonly moves: Move[] = [];
  /** The items whose paths change, if only because their folder's does. */
  readonly changes: Rename[] = [];
  /** The first item for each entry that is to stay. */
  private readonly staying = new Map<Entry, Rename>();
  private readonly claims = new Map<Folder, Map<string, Move>>();
  private readonly waits = new Waits();

  constructor(
    private readonly tree: Tree,
    private readonly problems: Problems,
  ) {}

  /** Folders and links come first, since other names may lead through them. An item with no entry is left out. */
  settleAll(renames: readonly Rename[], entries: readonly (Entry | undefined)[]): void {
    const mayLeadOn = (entry: Entry): boolean => entry instanceof Folder || entry instanceof Link;
    const leading: Request[] = [];
    entries.forEach((entry, at) => {
      if (entry && mayLeadOn(entry)) leading.push({ rename: renames[at], entry });
    });
    this.waits.inRounds(
      leading,
      ({ rename }) => splitPath(rename.to)[1],
      (request) => this.settle(request),
    );
    entries.forEach((entry, at) => {
      if (entry && !mayLeadOn(entry)) this.settle({ rename: renames[at], entry });
    });
  }

  private settle(request: Request): void {
    try {
      const problem = this.place(request);
      if (problem) this.problems.add(request.rename, problem);
    } catch (error) {
      this.problems.add(request.rename, describeError(error));
    }
  }

  private place(request: Request): string | undefined {
    const { rename, entry } = request;
    if (rename.to === rename.from) return this.stay(request, false);
    const [above, name] = splitPath(rename.to);
    if (!isName(name)) return this.tree.find(rename.to) === entry ? undefined : "the new path ends in no name";
    if (rename.to.endsWith("/") && !this.tree.folderAt(entry))
      return "the new name ends in a slash, and this is no folder";
    let isRespelled = false;
    const folder = this.tree.walk(above, (parent, part) => {
      const found = this.lookUp(parent, part, request);
      isRespelled ||= found !== undefined && (found.parent !== parent || found.name !== part) && !!found.move;
      return found;
    });
    if (!folder) return this.waits.isWaiting ? undefined : `${show(above)} would not be a folder`;
    if (folder === entry.parent && name === entry.name) return this.stay(request, isRespelled);
    if (entry.move?.folder === folder && entry.move.name === name) return undefined;
    const earlier = entry.move?.rename ?? this.staying.get(entry);
    if (earlier) return listedTwice(earlier);
    const rival = this.claim({ rename, entry, folder, name, occupant: folder.find(name) });
    if (!rival) this.changes.push(rename);
    return rival && clashWith(rival);
  }

  private stay({ rename, entry }: Request, isRespelled: boolean): string | undefined {
    if (entry.move) return listedTwice(entry.move.rename);
    if (this.staying.has(entry)) return undefined;
    this.staying.set(entry, rename);
    if (isRespelled) this.changes.push(rename);
    return undefined;
  }

  /**
   * A folder may be spelled by its new name or its old one. Where a name is both, as in a swap, it means the folder
   * that holds the item's file, and otherwise the one that will have the name.
   */
  private lookUp(parent: Folder, name: ByteString, { rename, entry }: Request): Entry | undefined {
    const coming = this.claims.get(parent)?.get(parent.keyOf(name))?.entry;
    const present = parent.find(name) ?? (coming ? undefined : parent.findUnlisted(name));
    if (present && entry.isInside(present)) return present;
    if (this.tree.folderAt(coming)) return coming;
    if (!coming && this.waits.mustWait(parent, name)) return undefined;
    if (this.tree.folderAt(present)) return present;
    if (coming) return undefined;
    const made = new Folder(parent, name, false);
    this.claim({ rename, entry: made, folder: parent, name, occupant: present });
    return made;
  }

  /** Gives the move that has the place already, if there is one. */
  private claim(move: Move): Move | undefined {
    const claims = this.claims.get(move.folder) ?? new Map<string, Move>();
    this.claims.set(move.folder, claims);
    const key = move.folder.keyOf(move.name);
    const rival = claims.get(key);
    // Even with a rival it would leave its old name, which is then no problem for others.
    move.entry.move = move;
    if (rival) return rival;
    claims.set(key, move);
    this.moves.push(move);
    return undefined;
  }
}

export function isToBeMade(entry: Entry): boolean {
  return entry instanceof Folder && entry.diskPath === undefined;
}

function listedTwice({ from, to }: Rename): string {
  return `the same file is also listed as ${show(from)}, with the name ${show(to)}`;
}

function clashWith({ entry, rename }: Move): string {
  return isToBeMade(entry)
    ? `${show(rename.to)} needs a folder of that name`
    : `${show(rename.from)} gets that name too`;
}
