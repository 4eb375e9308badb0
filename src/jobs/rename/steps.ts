import type { ByteString } from "../../base/bytes.js";
import { isToBeMade, type Move } from "./destinations.js";
import { type Entry, Folder } from "./entries.js";
import type { Tree } from "./tree.js";

/** One call to the system, with the paths that hold when its turn comes. With no `from`, it makes the folder `to`. */
export interface Step {
  /** Its item's. */
  readonly index: number;
  readonly from: ByteString;
  readonly to: ByteString;
}

/** Orders moves so that each finds its folder in place and its name free. An entry loses its `move` when it has arrived. */
export class StepOrder {
  readonly steps: Step[] = [];
  /** Each path that the current folder has, since it may be among those that move. */
  readonly currentPaths: Set<ByteString>;
  private readonly parked = new Set<Entry>();
  private readonly parkingPrefix = `.fnsh-rename-${Math.random().toString(36).slice(2, 10)}-`;

  constructor(private readonly tree: Tree) {
    this.currentPaths = new Set([tree.current.realPath]);
  }

  add(move: Move): void {
    // From the top down, so that no folder is ever inside the one that is put into it.
    for (let above = nextToArrive(move.folder); above; above = nextToArrive(move.folder)) this.addChain(above);
    if (move.entry.move) this.addChain(move);
  }

  /** Whatever has the name goes first. What cannot go yet, as in a swap, waits under a temporary name. */
  private addChain(first: Move): void {
    const chain = [first];
    for (let next = this.inTheWayOf(first); next; next = this.inTheWayOf(next)) {
      if (next === first || nextToArrive(next.folder)) {
        this.parked.add(next.entry);
        this.step(next, next.entry.parent as Folder, this.parkingPrefix + this.parked.size);
        break;
      }
      chain.push(next);
    }
    for (const move of chain.reverse()) {
      this.step(move, move.folder, move.name);
      move.entry.move = undefined;
    }
  }

  private inTheWayOf({ occupant }: Move): Move | undefined {
    return occupant && !this.parked.has(occupant) ? occupant.move : undefined;
  }

  private step({ entry, rename }: Move, folder: Folder, name: ByteString): void {
    const { tree } = this;
    const from = isToBeMade(entry) ? "" : shared(tree.pathOf(entry), rename.from);
    tree.relocate(entry, folder, name);
    this.steps.push({ index: rename.index, from, to: shared(tree.pathOf(entry), rename.to) });
    if (entry instanceof Folder && (entry === tree.current || tree.current.isInside(entry)))
      this.currentPaths.add(pathFromRoot(tree.current));
  }
}

/** Of a folder and those that will be above it, the highest that has yet to move. */
function nextToArrive(folder: Folder): Move | undefined {
  let highest: Move | undefined;
  for (let above: Folder | undefined = folder; above; above = above.move?.folder ?? above.parent)
    highest = above.move ?? highest;
  return highest;
}

/** Most paths are as the item spells them, and a long plan should not hold each twice. */
function shared(path: ByteString, spelled: ByteString): ByteString {
  return path === spelled ? spelled : path;
}

function pathFromRoot({ parent, name }: Entry): ByteString {
  return parent ? `${pathFromRoot(parent)}/${name}` : "";
}
