import { quoteWord } from "../argv/targets/posix.js";
import { entryAt } from "../base/byte-list.js";
import { type ByteString, toBuffer } from "../base/bytes.js";
import { UsageError } from "../base/errors.js";
import { toExactText } from "../base/exact-text.js";
import { describeRun, type Request } from "../jobs/options/describe.js";
import { type Given, optionsOfVerb } from "../jobs/options/table.js";
import { openRun } from "../jobs/run.js";
import type { Tally } from "../jobs/tracking/tally.js";
import { STDOUT } from "../run/events.js";
import type { Failure } from "../verbs/events.js";
import { VERBS, verbCommand } from "../verbs/table.js";
import { type ItemFailure, ItemsFailed } from "./failures.js";
import { blocksFrom, type ItemSource } from "./item-blocks.js";
import { camelCase, givenIn, type Hooks, type Progress, type ProgressHook } from "./options.js";
import type { Renamed } from "./renamed.js";
import { chunksOf, uncutSource } from "./sources.js";
import { bytesOf, environmentOf, type Text } from "./text.js";

export interface Call {
  readonly command: string;
  readonly lambda: string;
  readonly items: ItemSource;
  /** Options that the function's name stands for. */
  readonly implied?: readonly Given[];
  readonly initial?: Text | number | bigint;
  readonly options: Hooks & ProgressHook & { readonly stdin?: Text | AsyncIterable<Text> | Iterable<Text> };
}

const KEPT_FAILURES = 100;

/** A verb's results as strings, or its output as bytes. It returns false if the verb's answer is no. */
export async function* runVerb(call: Call): AsyncGenerator<string | Uint8Array | Renamed[], boolean> {
  const controller = new AbortController();
  const request = describeCall(call, controller.signal);
  const given = call.options.signal;
  const abort = (): void => controller.abort(given?.reason);
  given?.throwIfAborted();
  given?.addEventListener("abort", abort);
  try {
    return yield* resultsOf(request, call.options, controller);
  } finally {
    given?.removeEventListener("abort", abort);
    // Lets go of a source that is still being waited for.
    controller.abort();
  }
}

function describeCall(
  { command, lambda, items, initial = "", implied = [], options }: Call,
  signal: AbortSignal,
): Request {
  if (typeof items === "string") throw new TypeError("the items must be a list, and not one string");
  if (typeof items !== "object" || items === null) throw new TypeError(`the items must be a list, got ${items}`);
  const { name: verb } = verbCommand(command);
  const given = [...implied, ...givenIn(options, verb)];
  const has = (wanted: string): boolean => given.some(({ name }) => name === wanted);
  if (has("from") && !(Array.isArray(items) && items.length === 0))
    throw new TypeError("from cannot be used with items: give an empty list, or use fromFile");
  if (has("log") && has("quote"))
    throw new TypeError("log cannot be used with quote: items would be logged before their results are given");
  if (options.onProgress && !optionsOfVerb(verb).some(({ name }) => name === "progress"))
    throw new TypeError(`${verb} has no option onProgress`);
  const source = uncutSource(items, signal) ?? {
    kind: "blocks",
    blocks: blocksFrom(items, signal, has("skip-empty")),
    isWhole: Array.isArray(items),
  };
  try {
    const words = { lambda: bytesOf(lambda), initial: bytesOf(initial) };
    return describeRun({ command, ...words, source, options: given, spell: camelCase });
  } catch (error) {
    throw error instanceof UsageError ? new TypeError(error.message) : error;
  }
}

async function* resultsOf(
  request: Request,
  { stdin, onProgress, onStderr = (bytes) => process.stderr.write(bytes) }: Call["options"],
  controller: AbortController,
): AsyncGenerator<string | Uint8Array | Renamed[], boolean> {
  const { signal } = controller;
  const run = await openRun(request, {
    environment: environmentOf(process.env),
    signal,
    ownsProcess: false,
    stdin: stdin === undefined ? undefined : abortingOnFault(chunksOf(stdin, signal), controller),
  });
  const onCounted = onProgress && progressReporter(onProgress, controller);
  const quoted: ByteString[] | undefined = request.presentation.quotes && request.action === "run" ? [] : undefined;
  const failures: ItemFailure[] = [];
  let [count, answer] = [0, true];
  // With a log, the items that had finished are still given, or a resume would repeat them.
  const obeySignal = (): void => (request.log.path === undefined ? signal.throwIfAborted() : undefined);
  for await (const event of run.events({ flush: async () => {}, onCounted })) {
    if (event.kind !== "output" || event.stream === STDOUT) obeySignal();
    if (event.kind === "results") {
      for (let position = event.from; position < event.to; position++) {
        obeySignal();
        if (quoted) quoted.push(quoteWord(entryAt(event.list, position), quoted.length === 0));
        else yield toExactText(entryAt(event.list, position));
      }
    } else if (event.kind === "output") {
      if (event.stream === STDOUT) yield Buffer.from(event.bytes);
      else onStderr(Buffer.from(event.bytes));
    } else if (event.kind === "preview") {
      yield VERBS[request.verb].yields === "output" ? toBuffer(`${event.text}\n`) : toExactText(event.text);
    } else if (event.kind === "renames") {
      yield event.renames.map(({ from, to }) => ({ from: toExactText(from), to: toExactText(to) }));
    } else if (event.kind === "no") answer = false;
    else if (count++ < KEPT_FAILURES) failures.push(describeFailure(event));
  }
  signal.throwIfAborted();
  if (quoted?.length) yield toExactText(quoted.join(" "));
  if (count > 0) throw new ItemsFailed(failures, count, run.status);
  return answer;
}

/** It is also called from the workers' callbacks, where nobody would catch what the hook throws. */
function progressReporter(
  hook: (progress: Progress) => void,
  controller: AbortController,
): (tally: Tally) => undefined {
  return (tally) => {
    const { finished, failed, skipped } = tally;
    const total = tally.total();
    try {
      hook({ done: finished + skipped, failed, skipped, total: total?.count, isTotalExact: total?.isExact ?? false });
    } catch (error) {
      controller.abort(error);
    }
  };
}

async function* abortingOnFault(chunks: AsyncIterable<Buffer>, controller: AbortController): AsyncGenerator<Buffer> {
  try {
    yield* chunks;
  } catch (error) {
    controller.abort(error);
  }
}

function describeFailure({ item, status, fault }: Failure): ItemFailure {
  return { item: toExactText(item.text), index: item.index, status, ...(fault ? { reason: fault } : {}) };
}
