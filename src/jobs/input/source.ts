import { type ByteString, toBuffer } from "../../base/bytes.js";
import { isTerminal } from "../../base/terminal.js";
import { type Request, readsStdin, terminatorOf } from "../../cli/verb/request.js";
import { blocksOfArguments } from "../../items/arguments.js";
import type { SplitOptions } from "../../items/lines/split.js";
import type { Blocks } from "../../run/events.js";

export interface Reading {
  readonly blocking: boolean;
  readonly signal: AbortSignal;
  /** Called before a read that would hold up everything else. */
  readonly beforeRead: () => Promise<void>;
}

export function rulesOf(request: Request): SplitOptions {
  return {
    terminator: terminatorOf(request),
    raw: request.options.has("raw"),
    skipEmpty: request.options.has("skip-empty"),
    skipBlank: request.form === "arithmetic",
  };
}

/** The items from the arguments, from a file or from stdin. */
export async function openItems(request: Request, reading: Reading, rules: SplitOptions): Promise<Blocks> {
  if (request.items) return blocksOfArguments(request.items, rules);
  return (await import("../../items/lines/split.js")).splitItems(await openBytes(request, reading), rules);
}

/** The same list before it is cut into items. Each argument gets a terminator. */
export async function openBytes(request: Request, reading: Reading): Promise<AsyncIterable<Buffer>> {
  const file = request.options.get("from");
  if (file !== undefined || (readsStdin(request) && !(await isTerminal(0)))) return openChunks(file ?? "-", reading);
  const terminator = String.fromCharCode(terminatorOf(request));
  return (async function* (): AsyncGenerator<Buffer> {
    if (request.items?.length) yield toBuffer(request.items.join(terminator) + terminator);
  })();
}

export async function openChunks(file: ByteString, reading: Reading): Promise<AsyncIterable<Buffer>> {
  const { blocking, signal, beforeRead } = reading;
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
