import { show } from "../../argv/visible.js";
import type { ByteString } from "../../base/bytes.js";
import { RenameRefused } from "./refused.js";

const MAX_LISTED = 100;

/** One item's file and its new name, both as they were written. */
export interface Rename {
  readonly index: number;
  readonly from: ByteString;
  readonly to: ByteString;
  /** Why the lambda gave no name. */
  readonly fault?: string;
}

export class Problems {
  private readonly found = new Map<number, { readonly rename: Rename; readonly reason: string }>();

  /** An item's first problem is the cause of any others. */
  add(rename: Rename, reason: string): void {
    if (!this.found.has(rename.index)) this.found.set(rename.index, { rename, reason });
  }

  /** Lists them in input order. */
  throwIfAny(): void {
    if (this.found.size === 0) return;
    const listed = [...this.found.values()].sort((a, b) => a.rename.index - b.rename.index).slice(0, MAX_LISTED);
    const lines = listed.map(({ rename, reason }) => `${describeRename(rename)}: ${reason}`);
    throw new RenameRefused(lines, this.found.size);
  }
}

function describeRename({ from, to }: Pick<Rename, "from" | "to">): string {
  return to === "" || to === from ? show(from) : `${show(from)} -> ${show(to)}`;
}
