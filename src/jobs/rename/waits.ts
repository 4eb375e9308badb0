import type { ByteString } from "../../base/bytes.js";
import type { Folder } from "./entries.js";

/**
 * A new path may lead through a name that another folder of the list is about to get, or that is to be made. Which it
 * is shows only once the others have their places, so the path waits for a later round.
 */
export class Waits {
  /** The request that is being settled has to be tried again. */
  isWaiting = false;
  /** How many other requests have yet to get each name, in any folder. */
  private readonly pending = new Map<ByteString, number>();
  private readonly awaited: [Folder, ByteString][] = [];
  private readonly givenUp = new Map<Folder, Set<ByteString>>();

  inRounds<Request>(
    requests: readonly Request[],
    nameOf: (request: Request) => ByteString,
    settle: (request: Request) => void,
  ): void {
    const count = (request: Request, step: number): void => {
      const name = nameOf(request);
      this.pending.set(name, (this.pending.get(name) ?? 0) + step);
    };
    for (const request of requests) count(request, 1);
    for (let left = requests; left.length > 0; ) {
      const waiting = left.filter((request) => {
        count(request, -1);
        this.isWaiting = false;
        settle(request);
        if (this.isWaiting) count(request, 1);
        return this.isWaiting;
      });
      if (waiting.length === left.length) this.giveUpHighest();
      this.awaited.length = 0;
      left = waiting;
    }
  }

  mustWait(folder: Folder, name: ByteString): boolean {
    if (!this.pending.get(name) || this.givenUp.get(folder)?.has(name)) return false;
    this.awaited.push([folder, name]);
    this.isWaiting = true;
    return true;
  }

  /** All wait for each other. A request that is held up high in the tree may yet get a name that is awaited below. */
  private giveUpHighest(): void {
    const depths = this.awaited.map(([folder]) => folder.realPath.split("/").filter(Boolean).length);
    const least = depths.reduce((one, other) => Math.min(one, other));
    for (const [folder, name] of this.awaited.filter((_, at) => depths[at] === least))
      this.givenUp.set(folder, (this.givenUp.get(folder) ?? new Set<ByteString>()).add(name));
  }
}
