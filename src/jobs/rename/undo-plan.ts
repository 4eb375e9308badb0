import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { describeError } from "../../base/errors.js";
import { isLeftOver } from "../../system/no-replace.js";
import { Entry, entryStats, Folder } from "./entries.js";
import type { Head } from "./journal.js";
import { Obstacles } from "./obstacles.js";
import { Problems, type Rename } from "./problems.js";
import type { Step } from "./steps.js";
import { type LookUp, splitPath, Tree } from "./tree.js";

interface Progress {
  /** How many steps there are to take back. */
  readonly done: number;
  /** What a kill has left between the two calls of a rename. */
  readonly leftOver?: ByteString;
}

export interface UndoPlan extends Progress {
  readonly changes: readonly Rename[];
}

/** Goes through the steps backwards without touching the disk, and throws if any would fail. */
export function planUndo(steps: readonly Step[], head: Head): UndoPlan {
  const progress = findProgress(steps, head);
  const rehearsal = new Rehearsal();
  if (progress.leftOver) rehearsal.remove(progress.leftOver);
  for (let position = progress.done - 1; position >= 0; position--) rehearsal.takeBack(steps[position]);
  return { ...progress, changes: rehearsal.changes() };
}

/** A kill may have come before the next step, in it, or between it and its record. */
function findProgress(steps: readonly Step[], { done, twoCalls }: Head): Progress {
  if (done === steps.length) return { done };
  const { from, to } = steps[done];
  const present = entryStats(to);
  if (!present) return { done };
  if (from === "" || !entryStats(from)) return { done: done + 1 };
  if (twoCalls === ">" && isLeftOver(from, to)) return { done, leftOver: to };
  if (twoCalls === "<" && isLeftOver(to, from)) return { done: done + 1, leftOver: from };
  return { done };
}

class Rehearsal {
  private readonly tree = new Tree();
  private readonly obstacles = new Obstacles();
  private readonly problems = new Problems();
  /** Each entry that moves, and its path on the disk. */
  private readonly moved = new Map<Entry, { index: number; from: ByteString }>();
  /** The disk still has these, so it must not be asked about them again. */
  private readonly left = new Map<Folder, Set<string>>();

  takeBack({ index, from, to }: Step): void {
    const rename = { index, from: to, to: from };
    try {
      const problem = from === "" ? this.remove(to) : this.move(rename);
      if (problem) this.problems.add(rename, problem);
    } catch (error) {
      this.problems.add(rename, describeError(error));
    }
  }

  /** A folder goes only if it is empty. */
  remove(path: ByteString): undefined {
    const entry = this.tree.find(path, this.lookUp);
    if (entry && (!(entry instanceof Folder) || entry.isEmpty)) this.detach(entry);
  }

  changes(): Rename[] {
    this.problems.throwIfAny();
    const changes = Array.from(this.moved, ([entry, { index, from }]) => ({
      index,
      from,
      to: this.tree.pathOf(entry),
    }));
    return changes.sort((a, b) => a.index - b.index);
  }

  private move({ index, from, to }: Rename): string | undefined {
    const [above, name] = splitPath(to);
    const entry = this.tree.find(from, this.lookUp);
    const folder = this.tree.walk(
      above,
      (parent, part) => this.lookUp(parent, part) ?? parent.add(new Folder(parent, part, false)),
    );
    if (!folder) return `${show(above)} is not a folder`;
    const isTaken = folder.find(name) !== undefined && !this.left.get(folder)?.has(folder.keyOf(name));
    if (!entry) {
      // With a stand-in, the file's earlier steps add no problems of their own.
      if (!isTaken) this.attach(new Entry(folder, name), folder, name);
      return "there is no such file";
    }
    const problem = isTaken ? "that name is taken" : this.obstacles.to(entry, folder, name);
    const diskPath = (entry.parent as Folder).diskPathOf(entry.name);
    if (!this.moved.has(entry)) this.moved.set(entry, { index, from: diskPath === from ? from : diskPath });
    this.detach(entry);
    this.attach(entry, folder, name);
    return problem;
  }

  private readonly lookUp: LookUp = (folder, name) =>
    this.left.get(folder)?.has(folder.keyOf(name)) ? undefined : (folder.find(name) ?? folder.findUnlisted(name));

  private detach(entry: Entry): void {
    const folder = entry.parent as Folder;
    folder.remove(entry);
    this.left.set(folder, (this.left.get(folder) ?? new Set<string>()).add(folder.keyOf(entry.name)));
  }

  private attach(entry: Entry, folder: Folder, name: ByteString): void {
    const key = folder.keyOf(name);
    this.left.get(folder)?.delete(key);
    this.tree.relocate(entry, folder, name);
    folder.add(entry);
  }
}
