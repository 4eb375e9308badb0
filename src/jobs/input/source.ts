import { show } from "../../argv/visible.js";
import { entryAt } from "../../base/byte-list.js";
import { type ByteString, toBuffer } from "../../base/bytes.js";
import type { Blocks } from "../../base/item-block.js";
import { blocksOfArguments } from "../../items/arguments.js";
import type { SplitOptions } from "../../items/lines/split.js";
import type { ColumnOptions } from "../../items/table/columns.js";
import { type Description, doesArithmetic, type Input } from "../description.js";
import type { RangeFeed } from "../threads/range-feed.js";

/** What the items are for. */
export interface Consumer extends ColumnOptions {
  /** The lambda's named parameters. */
  readonly names: readonly string[];
  /** The names of options' lambdas. What they pick stands before the parameters of the main one. */
  readonly leadingNames?: readonly (readonly string[])[];
  /** The number of workers in all. */
  readonly jobs: number;
  /** The lambda takes its parameters for numbers. */
  readonly readsNumbers: boolean;
  /** The items themselves are printed or logged, and not only what the lambda makes of them. */
  readonly needsText: boolean;
  /** Tells the user of a slip that the data shows. */
  readonly hint: (text: string) => Promise<void>;
  /** The same for what must be said even where hints are off. */
  readonly warn: (text: string) => Promise<void>;
}

export interface Reading {
  readonly blocking: boolean;
  readonly signal: AbortSignal;
  /** Called before a read that would hold up everything else. */
  readonly beforeRead: () => Promise<void>;
  /** Gives the file's bytes, where threads share the reading. */
  readonly feed?: RangeFeed;
}

export function rulesOf(description: Description): SplitOptions {
  const { terminator, raw, skipEmpty } = description.input;
  return { terminator, raw, skipEmpty, skipBlank: doesArithmetic(description) };
}

export async function openItems(input: Input, reading: Reading, rules: SplitOptions): Promise<Blocks> {
  const { source } = input;
  if (source.kind === "blocks") return source.blocks;
  if (source.kind === "words") return blocksOfArguments(source.words, rules);
  return (await import("../../items/lines/split.js")).splitItems(await openBytes(input, reading), {
    ...rules,
    onCursor: reading.feed?.onCursor,
  });
}

/** The same list before it is cut into items. Items that came apart each get a terminator. */
export async function openBytes(
  input: Pick<Input, "source" | "terminator" | "grouping" | "records" | "raw">,
  reading: Reading,
): Promise<AsyncIterable<Buffer>> {
  const { source, terminator, grouping, records, raw } = input;
  if (source.kind === "words") return joined(blocksOfArguments(source.words), terminator);
  if (source.kind === "blocks") return joined(source.blocks, terminator);
  const chunks = source.kind === "file" ? await openChunks(source.path, reading) : source.chunks;
  const path = source.kind === "file" ? source.path : "-";
  // Plain blocks may be of any bytes, so only a file that is named, and is gzip, is taken for anything else.
  const isPlainBlocks = grouping?.by === "bytes" && !records;
  if (isPlainBlocks && (raw || path === "-")) return chunks;
  return (await import("../../items/chunks/compressed.js")).unpacked(
    chunks,
    path === "-" ? "the input" : show(path),
    isPlainBlocks,
  );
}

export function isCutAlready({ source }: Input): boolean {
  return source.kind === "words" || source.kind === "blocks";
}

async function openChunks(file: ByteString, reading: Reading): Promise<AsyncIterable<Buffer>> {
  const { blocking, signal, beforeRead, feed } = reading;
  if (feed) return pausing(feed.chunks(), beforeRead);
  const { readFileChunks } = await import("../../items/chunks/files.js");
  const chunks = readFileChunks(file, { blocking, signal });
  return blocking ? pausing(chunks, beforeRead) : chunks;
}

export async function* pausing<T>(values: AsyncIterable<T>, between: () => Promise<void>): AsyncGenerator<T> {
  for await (const value of values) {
    yield value;
    await between();
  }
}

async function* joined(blocks: Blocks, terminator: number): AsyncGenerator<Buffer> {
  const end = String.fromCharCode(terminator);
  for await (const { items } of blocks)
    yield toBuffer(Array.from({ length: items.count }, (_, position) => entryAt(items, position) + end).join(""));
}
