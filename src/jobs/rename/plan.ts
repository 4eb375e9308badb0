import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { describeError } from "../../base/errors.js";
import { Destinations, isToBeMade, type Move } from "./destinations.js";
import { type Entry, Folder } from "./entries.js";
import { Obstacles } from "./obstacles.js";
import { Problems, type Rename } from "./problems.js";
import { type Step, StepOrder } from "./steps.js";
import { isName, splitPath, Tree } from "./tree.js";

const MAX_PATH_BYTES = process.platform === "linux" ? 4095 : 1023;

export interface Plan {
  /** The items whose names change, in input order. */
  readonly changes: readonly Rename[];
  readonly steps: readonly Step[];
  /** The current folder's path, and any that the steps give it. */
  readonly folders: readonly ByteString[];
}

/** Checks all the new names against the disk and each other. It changes nothing, and throws if there is any problem. */
export function planRenames(renames: readonly Rename[], journalFolder: ByteString): Plan {
  const tree = new Tree();
  const problems = new Problems();
  // Nobody knows whether these would have left their names.
  const nameless = new Set<Entry | undefined>();
  const entries = renames.map((rename) => {
    try {
      const entry = tree.find(rename.from);
      const problem = problemOfItem(rename, entry, tree);
      if (!problem) return entry;
      problems.add(rename, problem);
      nameless.add(entry);
    } catch (error) {
      problems.add(rename, describeError(error));
    }
    return undefined;
  });
  const destinations = new Destinations(tree, problems);
  destinations.settleAll(renames, entries);
  const { moves, changes } = destinations;
  const obstacles = new Obstacles();
  const aboveJournal = entriesOnTheWay(journalFolder, tree);
  for (const move of moves) {
    const { entry, occupant } = move;
    const problem =
      (occupant && !occupant.move && !nameless.has(occupant) && describeTaken(move, tree)) ||
      (entry instanceof Folder && endsInsideItself(entry) && "a folder cannot go inside itself") ||
      (aboveJournal.has(entry) && "the journal of this rename is kept in it") ||
      obstacles.to(entry, move.folder, move.name);
    if (problem) problems.add(move.rename, problem);
  }
  problems.throwIfAny();

  const order = new StepOrder(tree);
  for (const move of moves) order.add(move);
  for (const step of order.steps)
    if (Math.max(step.from.length, step.to.length) > MAX_PATH_BYTES) problems.add(step, "the path is too long");
  problems.throwIfAny();
  return { changes: changes.sort((a, b) => a.index - b.index), steps: order.steps, folders: [...order.currentPaths] };
}

function problemOfItem({ from, to, fault }: Rename, entry: Entry | undefined, tree: Tree): string | undefined {
  if (!entry) return "there is no such file";
  if (fault) return fault;
  if (to === "") return "the new name is empty";
  if (to.includes("\0")) return "the new name holds a NUL byte";
  if (from.endsWith("/") && !tree.folderAt(entry)) return "it ends in a slash, and is no folder";
  if (!isName(splitPath(from)[1]) && tree.find(to) !== entry) return "a folder can be renamed only by its own name";
  return undefined;
}

function describeTaken({ entry, occupant }: Move, tree: Tree): string {
  return isToBeMade(entry) ? `${show(tree.pathOf(occupant as Entry))} is not a folder` : "that name is taken";
}

function endsInsideItself(folder: Folder): boolean {
  const seen = new Set<Folder>();
  for (let above = folder.move?.folder; above && !seen.has(above); above = above.move?.folder ?? above.parent)
    seen.add(above);
  return seen.has(folder);
}

function entriesOnTheWay(path: ByteString, tree: Tree): Set<Entry> {
  const entries = new Set<Entry>();
  try {
    tree.walk(path, (folder, name) => {
      // Only what is known already can be moving, so no folder is listed for this.
      const entry = folder.findKnown(name) ?? folder.findUnlisted(name);
      if (entry) entries.add(entry);
      return entry;
    });
  } catch {
    // Writing the journal will say what is wrong with its folder.
  }
  return entries;
}
