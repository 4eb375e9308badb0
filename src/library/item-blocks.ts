import { setImmediate } from "node:timers/promises";
import { FnshError } from "../base/errors.js";
import { blockOf, type Item, type ItemBlock } from "../base/item-block.js";
import { MAX_ITEM_BYTES } from "../base/limits.js";
import { bytesOf, type Text } from "./text.js";

type Scalar = Text | number | bigint;

/** An array is one item with several parameters; as a result it is those, joined by tabs. */
export type ItemSource = Iterable<Scalar | readonly Scalar[]> | AsyncIterable<Scalar | readonly Scalar[]>;

const BLOCK_ITEMS = 1024;
const BLOCK_BYTES = 1024 * 1024;

/**
 * Gathers the items that are ready into blocks, without ever holding one back for those that are not.
 * @internal
 */
export async function* blocksFrom(
  source: ItemSource,
  signal: AbortSignal,
  skipsEmpty: boolean,
): AsyncGenerator<ItemBlock> {
  const gathered = new Gathering(source, signal, skipsEmpty);
  try {
    for (;;) {
      // Even a source that never waits must let timers run, or nothing could abort it.
      await setImmediate();
      signal.throwIfAborted();
      const items = await gathered.take();
      if (!items) return;
      if (items.length > 0) yield blockOf(items);
    }
  } finally {
    gathered.stop();
  }
}

class Gathering {
  private items: Item[] = [];
  private bytes = 0;
  private end: { error?: unknown } | undefined;
  private isStopped = false;
  private wakeTaker: (() => void) | undefined;
  private wakeReader: (() => void) | undefined;
  private readonly onAbort = (): void => this.wakeTaker?.();

  constructor(
    source: ItemSource,
    private readonly signal: AbortSignal,
    private readonly skipsEmpty: boolean,
  ) {
    signal.addEventListener("abort", this.onAbort);
    this.read(source).then(
      () => this.finish({}),
      (error) => this.finish({ error }),
    );
  }

  /** Gives nothing at the end. */
  async take(): Promise<Item[] | undefined> {
    if (this.items.length === 0 && !this.end) await new Promise<void>((resolve) => (this.wakeTaker = resolve));
    if (this.items.length === 0 && this.end) {
      if ("error" in this.end) throw this.end.error;
      return undefined;
    }
    const { items } = this;
    this.items = [];
    this.bytes = 0;
    this.wakeReader?.();
    return items;
  }

  stop(): void {
    this.isStopped = true;
    this.signal.removeEventListener("abort", this.onAbort);
    this.wakeReader?.();
  }

  private async read(source: ItemSource): Promise<void> {
    let index = 0;
    for await (const value of source) {
      const parameters = (Array.isArray(value) ? value : [value]).map(bytesOf);
      const text = parameters.join("\t");
      if (text === "" && this.skipsEmpty) continue;
      index++;
      if (text.includes("\0")) throw new FnshError(`item ${index} holds a NUL byte, which no shell can carry`);
      if (text.length > MAX_ITEM_BYTES) throw new FnshError(`item ${index} is longer than the limit of 64 MiB`);
      this.items.push({ text, parameters, index });
      this.bytes += text.length;
      this.wakeTaker?.();
      const isFull = this.items.length >= BLOCK_ITEMS || this.bytes >= BLOCK_BYTES;
      if (isFull && !this.isStopped) await new Promise<void>((resolve) => (this.wakeReader = resolve));
      if (this.isStopped) return;
    }
  }

  private finish(end: { error?: unknown }): void {
    this.end = end;
    this.wakeTaker?.();
  }
}
