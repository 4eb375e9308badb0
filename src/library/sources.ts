import { setImmediate } from "node:timers/promises";
import { fileURLToPath } from "node:url";
import { entryAt } from "../base/byte-list.js";
import { toBuffer } from "../base/bytes.js";
import { toExactText } from "../base/exact-text.js";
import type { Source } from "../jobs/description.js";
import { openItems } from "../jobs/input/source.js";
import { bytesOf, type Text } from "./text.js";

type Pieces = AsyncIterable<Text> | Iterable<Text>;

/** Lists that are still bytes, so that a verb's options decide how they are cut. */
const UNCUT = new WeakMap<object, (signal: AbortSignal) => Source>();

/** The items of a file, read as `--from` reads them. Outside a verb, they are its lines. */
export function fromFile(path: Text | URL): AsyncIterable<string> {
  const source: Source = { kind: "file", path: bytesOf(path instanceof URL ? fileURLToPath(path) : path) };
  return uncut(() => source);
}

/** The same for a stream, or for any other pieces of text or bytes. */
export function fromStream(readable: Pieces): AsyncIterable<string> {
  if (!(Symbol.asyncIterator in Object(readable) || Symbol.iterator in Object(readable)))
    throw new TypeError("fromStream expects a readable stream");
  return uncut((signal) => ({ kind: "bytes", chunks: chunksOf(readable, signal) }));
}

/** @internal */
export function uncutSource(items: object, signal: AbortSignal): Source | undefined {
  return UNCUT.get(items)?.(signal);
}

/**
 * Copies, since readers may change a chunk. A stream that is silent, or never waits, still obeys the signal.
 * @internal
 */
export async function* chunksOf(given: Pieces | Text, signal: AbortSignal): AsyncGenerator<Buffer> {
  const pieces = typeof given === "string" || given instanceof Uint8Array ? [given] : given;
  const iterator = Symbol.asyncIterator in pieces ? pieces[Symbol.asyncIterator]() : pieces[Symbol.iterator]();
  let abort = (): void => {};
  const onAbort = (): void => abort();
  signal.addEventListener("abort", onAbort);
  try {
    for (;;) {
      await setImmediate();
      signal.throwIfAborted();
      const { done, value } = await new Promise<IteratorResult<Text>>((resolve, reject) => {
        abort = () => reject(signal.reason);
        Promise.resolve(iterator.next()).then(resolve, reject);
      });
      if (done) return;
      yield value instanceof Uint8Array ? Buffer.from(value) : toBuffer(bytesOf(value));
    }
  } finally {
    signal.removeEventListener("abort", onAbort);
    // This waits its turn behind a read that may never end.
    Promise.resolve(iterator.return?.()).catch(() => {});
  }
}

function uncut(open: (signal: AbortSignal) => Source): AsyncIterable<string> {
  const list = {
    async *[Symbol.asyncIterator](): AsyncGenerator<string> {
      const { signal } = new AbortController();
      const input = { source: open(signal), files: [], terminator: 10, lists: [] } as const;
      for await (const { items } of await openItems(
        input,
        { blocking: false, signal, beforeRead: async () => {} },
        input,
      ))
        for (let position = 0; position < items.count; position++) yield toExactText(entryAt(items, position));
    },
  };
  UNCUT.set(list, open);
  return list;
}
