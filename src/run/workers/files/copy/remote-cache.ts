import type { ByteString } from "../../../../base/bytes.js";

export interface CachedFile {
  /** In the worker's private folder. */
  readonly name: string;
  /** Of our file, when the far side got it whole. */
  state?: string;
}

/** The files that every item of one worker has read so far. The worker keeps them, and each item gets a copy. */
export class RemoteCache {
  private files: Map<ByteString, CachedFile> | undefined;

  /** Notes which paths the next item may share with others. Gives the names that are no longer worth keeping. */
  narrowTo(paths: readonly ByteString[]): string[] {
    this.files ??= new Map(paths.map((path, place) => [path, { name: `kept-${place}` }]));
    const wanted = new Set(paths);
    const dropped = [...this.files].filter(([path]) => !wanted.has(path));
    for (const [path] of dropped) this.files.delete(path);
    return dropped.map(([, { name }]) => name);
  }

  get(path: ByteString): CachedFile | undefined {
    return this.files?.get(path);
  }
}
